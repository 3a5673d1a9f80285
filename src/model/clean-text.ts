import { REDACTED } from "./secrets.ts";

declare const redactedWhole: unique symbol;

/**
 * Text whose secrets were taken out while it was whole. A scanner does not know half a secret, so only text of
 * this type may be cut short on its way to a model. The redactor makes it.
 */
export type CleanText = string & { readonly [redactedWhole]: true };

export function clip(text: CleanText, characters: number, from = 0): CleanText {
  return text.slice(from, from + characters) as CleanText;
}

export function linesOf(text: CleanText): CleanText[] {
  return text.split("\n") as CleanText[];
}

/** Words of our own, which quote nothing. */
export function ownWords(text: string): CleanText {
  return text as CleanText;
}

/** Puts words of our own before clean text. */
export function prefixed(prefix: string, text: CleanText): CleanText {
  return `${prefix}${text}` as CleanText;
}

function bare(line: string): string {
  return line.replace(/^\ufeff|\r$/g, "");
}

/** The lines of some whole files that hold secrets. With them, an excerpt is redacted as its file would be. */
export class SecretLines {
  private readonly redacted = new Map<string, string>();

  /** `cleaned` is `whole` with its secrets replaced, line for line. */
  learn(whole: string, cleaned: CleanText): void {
    const cleanLines = linesOf(cleaned);
    whole.split("\n").forEach((line, index) => {
      const clean = cleanLines[index] ?? REDACTED;
      if (clean.includes(REDACTED)) this.add(bare(line), clean);
    });
  }

  include(other: SecretLines): void {
    for (const [line, clean] of other.redacted) this.add(line, clean);
  }

  /** Whole lines of the files. */
  excerpt(lines: string): CleanText {
    return lines
      .split("\n")
      .map((line) => this.redacted.get(bare(line)) ?? line)
      .join("\n") as CleanText;
  }

  /** The start of a line, as git puts it in a hunk header. Nothing is left of one that has a secret. */
  opening(start: string): CleanText {
    // Git may have cut a character in two.
    const sure = bare(start).replace(/\ufffd+$/, "");
    return ([...this.redacted.keys()].some((line) => line.startsWith(sure)) ? "" : start) as CleanText;
  }

  private add(line: string, clean: string): void {
    this.redacted.set(line, (this.redacted.get(line) ?? clean) === clean ? clean : REDACTED);
  }
}
