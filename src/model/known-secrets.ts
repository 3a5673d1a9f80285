import { looksRandom, type ValueSpan } from "./labelled-values.ts";

const WORD = /[\w+-]{8,}/g;

/** A value that was a secret in one place is one everywhere: a message or a failed test repeats it without its label. */
export class KnownSecrets {
  private readonly words = new Set<string>();

  learn(text: string, spans: readonly ValueSpan[]): void {
    // Our own prompts name commits by such ids.
    for (const span of spans)
      for (const [word] of text.slice(...span).matchAll(WORD))
        if (looksRandom(word) && !/^[0-9a-f]{8,12}$/.test(word)) this.words.add(word);
  }

  findIn(text: string): ValueSpan[] {
    if (this.words.size === 0) return [];
    return [...text.matchAll(WORD)].flatMap(({ 0: word, index }): ValueSpan[] =>
      this.words.has(word) ? [[index, index + word.length]] : [],
    );
  }
}
