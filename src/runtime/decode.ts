import { isUtf8 } from "node:buffer";

/** Text in the declared encoding, else UTF-8, else Latin-1, which accepts any bytes. */
export function decodeBytes(bytes: Buffer, encoding?: string): string {
  if (encoding !== undefined) {
    try {
      return new TextDecoder(encoding).decode(bytes);
    } catch {
      // An encoding that Node does not know is read like an undeclared one.
    }
  }
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

function utf16Order(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no mark, the zero half of the first ASCII character gives the order away.
  const zero = bytes.indexOf(0);
  if (zero < 0 || bytes.length % 2 === 1) return undefined;
  return zero % 2 === 1 ? "utf-16le" : "utf-16be";
}

/**
 * A file that a person saved with any editor, with plain line ends and no byte-order mark.
 * `guessed` says that it was in some legacy code page, so characters outside ASCII may be wrong.
 */
export function decodeSavedFile(bytes: Buffer): { text: string; guessed: boolean } {
  const encoding = utf16Order(bytes);
  const text = decodeBytes(bytes, encoding)
    .replace(/^\ufeff+/gm, "")
    .replace(/\r\r\n|\r\n?/g, "\n")
    .replace("\x1a", "");
  return { text, guessed: encoding === undefined && !isUtf8(bytes) };
}
