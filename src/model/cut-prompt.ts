// Ollama cuts a prompt to its context, or to half of it, and says so only through the count of tokens that it read.
import { estimateTokens, type Prompt, plainText } from "./client.ts";

/** Half of the smallest context in use. */
const SMALLEST_CUT = 1024;
/** A smaller count that is no power of two is more likely a server's placeholder. */
const SMALLEST_ODD_CUT = 2000;
const MOST_BYTES_PER_TOKEN = 6.7;
/** Russian prose can take over 9, and scripts of three bytes a letter more. */
const MOST_BYTES_PER_TOKEN_OUTSIDE_ASCII = 16;

/** No tokenizer in use gets by with fewer. */
function fewestTokens(prompt: Prompt): number {
  // Indentation and ruled lines take a token or two, however long.
  const text = plainText(prompt).replace(/([ \t=*#_-])\1{2,80}/g, "$1$1");
  const ascii = text.replace(/\P{ASCII}+ ?/gu, "").length;
  return ascii / MOST_BYTES_PER_TOKEN + (Buffer.byteLength(text) - ascii) / MOST_BYTES_PER_TOKEN_OUTSIDE_ASCII;
}

export function wasCut(prompt: Prompt, tokensRead: number): boolean {
  const powerOfTwo = 2 ** Math.round(Math.log2(tokensRead));
  if (powerOfTwo >= SMALLEST_CUT && Math.abs(tokensRead - powerOfTwo) <= 8)
    return tokensRead < estimateTokens(prompt) * 0.9;
  return tokensRead >= SMALLEST_ODD_CUT && tokensRead < fewestTokens(prompt);
}
