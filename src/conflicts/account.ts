// What was resolved where, and the two blobs whose diff shows it before any commit exists.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { countLines } from "../runtime/lines.ts";
import type { Session } from "../store/session.ts";
import type { Account, Method, Resolution } from "./contract.ts";
import { type ConflictHunk, type Labels, withMarkers } from "./text/hunks.ts";
import type { Answer } from "./text/rules.ts";
import type { TextConflict } from "./text/text-conflict.ts";

/** An answer that does not say otherwise is a rule's. */
export type HunkChoice = Answer & { method?: Method };

/** `after` is the file with these answers, and markers round the other hunks. */
export function accountOf(
  conflict: TextConflict,
  answers: ReadonlyMap<ConflictHunk, HunkChoice>,
  labelsOf: (hunk: ConflictHunk) => Labels,
): Account {
  const marked = new Map(conflict.hunks.map((hunk) => [hunk, { text: withMarkers(hunk, labelsOf(hunk)), how: "" }]));
  const shown = new Map<ConflictHunk, Answer>([...marked, ...answers]);
  const hunks: Account["hunks"] = [];
  let shift = 0;
  for (const [hunk, { text, how }] of shown) {
    const answer = answers.get(hunk);
    if (answer) hunks.push({ line: conflict.lineOf(hunk) + shift, method: answer.method ?? "rule", how });
    shift += countLines(text) - hunk.onto.length;
  }
  const unused = { onto: "", replayed: "" };
  const before = conflict.render(marked, unused);
  return { hunks, before, after: answers.size === 0 ? before : conflict.render(shown, unused) };
}

export type Accounted = Resolution & { account?: Account | undefined };

/** Writes the blobs into the user's repository, with one process for all. */
export async function fileAccounts({ repo, tempDir }: Session, entries: readonly Accounted[]): Promise<Resolution[]> {
  const differs = (account: Account | undefined): account is Account => account?.before.equals(account.after) === false;
  const contents = entries.flatMap(({ account }) => (differs(account) ? [account.before, account.after] : []));
  const ids: string[] = [];
  if (contents.length > 0) {
    const folder = mkdtempSync(join(tempDir, "accounts-"));
    for (const [index, content] of contents.entries()) writeFileSync(join(folder, String(index)), content);
    const input = contents.map((_, index) => `${join(folder, String(index))}\n`).join("");
    ids.push(...(await repo.git.lines(["hash-object", "-w", "--no-filters", "--stdin-paths"], { input })));
    rmSync(folder, { recursive: true });
  }
  return entries.map(({ account, ...resolution }) => ({
    ...resolution,
    hunks: account?.hunks,
    blobs: differs(account) ? ids.splice(0, 2) : undefined,
  }));
}
