// Reads a file that was resolved elsewhere, by the user or by rerere, back into an answer for each hunk.
import { randomUUID } from "node:crypto";
import { isRegularFile, readBlob, writeBlob } from "../git/objects.ts";
import type { IndexEntry, UnmergedFile } from "../git/staging.ts";
import { LIMITS } from "../runtime/limits.ts";
import type { Session } from "../store/session.ts";
import { accountOf, type HunkChoice } from "./account.ts";
import type { Account, Method, Remembered, Stop } from "./contract.ts";
import { followHunks } from "./moved-lines.ts";
import type { TextCase } from "./settle-text.ts";
import { findSides } from "./sides.ts";
import { type ConflictHunk, type Labels, withMarkers } from "./text/hunks.ts";
import { triage } from "./triage.ts";

/** The texts between `fixed` parts, if there is exactly one way to lay those parts over `text`. */
function gapsBetween(fixed: readonly string[], text: string): string[] | undefined {
  const [first = "", ...middle] = fixed;
  const last = middle.pop() ?? "";
  if (!text.startsWith(first) || !text.endsWith(last) || first.length + last.length > text.length) return undefined;
  // With a line break in front, a part can only be found at the start of a line.
  const inner = `\n${text.slice(first.length, text.length - last.length)}`;
  const starts: number[] = [];
  const gaps: string[] = [];
  let from = 0;
  for (const part of middle) {
    const start = inner.indexOf(`\n${part}`, from);
    if (start < 0) return undefined;
    starts.push(start);
    gaps.push(inner.slice(from + 1, start + 1));
    from = start + part.length;
  }
  let limit = inner.length - 1;
  for (const [index, part] of [...middle.entries()].reverse()) {
    limit = inner.lastIndexOf(`\n${part}`, limit - part.length);
    if (limit !== starts[index]) return undefined;
  }
  return [...gaps, inner.slice(from + 1)];
}

/** Undefined if the file differs outside the open hunks too. */
function findTexts(
  { conflict, answers }: TextCase,
  content: Buffer,
  labels: Labels,
): Map<ConflictHunk, string> | undefined {
  const open = conflict.hunks.filter((hunk) => !answers.has(hunk));
  const render = (texts: ReadonlyMap<ConflictHunk, string>) =>
    conflict.render(
      new Map([...answers, ...[...texts].map(([hunk, text]) => [hunk, { text, how: "" }] as const)]),
      labels,
    );
  const token = randomUUID();
  const frame = render(new Map(open.map((hunk) => [hunk, `${token}\n`]))).toString("latin1");
  const gaps = gapsBetween(frame.split(new RegExp(`${token}\r?\n?`)), content.toString("latin1"));
  if (!gaps) return undefined;
  // Rendering puts the file's own line endings back.
  return [gaps, gaps.map((gap) => gap.replaceAll("\r\n", "\n"))]
    .map((texts) => new Map(open.map((hunk, index) => [hunk, (texts[index] ?? "").replace(/[^\n]$/, "$&\n")])))
    .find((texts) => render(texts).equals(content));
}

/** No `entry` means that the file was deleted. */
export async function readBack(
  session: Session,
  stop: Stop,
  file: UnmergedFile,
  entry: IndexEntry | undefined,
  manner: { method: Method; how: string },
): Promise<{ account?: Account | undefined; memo?: Remembered | undefined }> {
  const { git } = stop.site;
  const { ancestor, onto, replayed } = file;
  if ([onto, replayed, entry].some((side) => side && !isRegularFile(side.mode))) return {};
  // A conflict about names spans several paths, and one of them says nothing alone.
  if (!ancestor && !(onto && replayed)) return {};
  if (!entry) return onto || replayed ? { memo: { result: undefined } } : {};
  const content = await readBlob(git, entry.id);
  if (content.length > LIMITS.conflictFileBytes) return {};
  const sorted = await triage(session, stop, file);
  const whole = sorted.kind === "generated" ? undefined : { result: { mode: entry.mode, content } };
  if (sorted.kind !== "text") {
    const before = onto ? await readBlob(git, onto.id) : Buffer.alloc(0);
    return { account: { hunks: [], before, after: content }, memo: whole };
  }
  const { conflict, answers, mode } = sorted.textCase;
  const texts = findTexts(sorted.textCase, content, stop.labels);
  const chosen = new Map<ConflictHunk, HunkChoice>();
  const sides = await findSides(stop, file.path);
  const labelsOf = (hunk: ConflictHunk) => sides.of([hunk]);
  // Where the hunks cannot be told apart in the result, a diff tells what became of their markers.
  for (const hunk of conflict.hunks.filter((candidate) => !answers.has(candidate)))
    chosen.set(hunk, { text: texts?.get(hunk) ?? withMarkers(hunk, labelsOf(hunk)), ...manner });
  const { hunks: placed, before, after } = accountOf(conflict, new Map([...answers, ...chosen]), labelsOf);
  const hunks = texts ? placed : await followHunks(git, placed, await writeBlob(git, after), entry.id);
  // In a pause the rules' hunks were filled in, and reported, already.
  const own = {
    hunks: conflict.hunks.flatMap((hunk, index) => (chosen.has(hunk) ? (hunks[index] ?? []) : [])),
    before: accountOf(conflict, answers, labelsOf).after,
  };
  return {
    account: { ...(manner.method === "hand" ? own : { hunks, before }), after: content },
    memo: texts && mode === entry.mode ? { answers: chosen } : whole,
  };
}
