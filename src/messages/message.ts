import { stripVTControlCharacters } from "node:util";

/** A proposed message as it will be stored: no terminal escapes, no stray white space, one final line break. */
export function cleanMessage(text: string): string {
  const lines = stripVTControlCharacters(text)
    .replace(/(?![\n\t])\p{Cc}/gu, "")
    .split("\n");
  const cleaned = lines
    .map((line) => line.trimEnd())
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
  return cleaned === "" ? "" : `${cleaned}\n`;
}

/** Everything after the subject line. */
export function bodyOf(message: string): string {
  return message.trim().split("\n").slice(1).join("\n").replace(/^\n+/, "");
}

export type AutosquashKind = "fixup" | "squash" | "amend";

/** What `git commit --fixup` or `--squash` wrote: the kind of fold, and the subject or id that it points at. */
export function readAutosquash(subject: string): { kind: AutosquashKind; target: string } | undefined {
  const [prefixes, kind] = /^(fixup|squash|amend)! +(?:(?:fixup|squash|amend)! +)*/.exec(subject) ?? [];
  return prefixes ? { kind: kind as AutosquashKind, target: subject.slice(prefixes.length) } : undefined;
}

/** The message that an `amend!` stands for is its body. */
export function intendedMessage(message: string): string {
  return readAutosquash(message.trimStart())?.kind === "amend" ? bodyOf(message) : message;
}
