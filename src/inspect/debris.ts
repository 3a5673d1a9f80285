// Debris that the branch adds and its last commit still has. Git is asked only once a diff shows a suspect.
import { readSmallBlobs } from "../git/blobs.ts";
import { isMerge } from "../git/commits.ts";
import type { Git } from "../git/git.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { LineOwners } from "../hunks/line-owners.ts";
import { addTo, groupBy, unique } from "../runtime/collections.ts";
import { count } from "../runtime/words.ts";
import { type ChangedText, LARGEST_FILE, laterChanges } from "./changes.ts";
import type { Problem } from "./contract.ts";
import { describeStrayFile, findDebrisLines, suspectLines } from "./debris-rules.ts";
import type { Hints } from "./hints.ts";

const PATHS_AT_ONCE = 200;

/** The position at which each stray file comes in, by its path. One that the base has is not the branch's doing. */
function suspectFiles(lines: BranchHunks, changes: readonly ChangedText[]): Map<string, number> {
  const suspects = new Map<string, number>();
  const inherited = new Set<string>();
  for (const [position, commit] of lines.commits.entries()) {
    for (const { path, oldPath, before } of lines.diffsAt(position)) {
      if (!describeStrayFile(path) || inherited.has(path) || suspects.has(path)) continue;
      if (before && describeStrayFile(oldPath) && !suspects.has(oldPath)) inherited.add(path);
      else suspects.set(path, position);
    }
    for (const change of isMerge(commit) ? changes : [])
      if (change.position === position && change.isNew && describeStrayFile(change.path))
        suspects.set(change.path, position);
  }
  return suspects;
}

interface SuspectLine {
  /** As the file is named in the end. */
  path: string;
  position: number;
  text: string;
}

/** A line that is only indented anew, or moved to another file, is not added. */
function suspectAdditions(changes: readonly ChangedText[]): SuspectLine[] {
  const growth = new Map<string, number>();
  const additions = changes.flatMap((change) => {
    const { path, oldPath, position, added, removed } = change;
    for (const line of suspectLines(oldPath, removed)) addTo(growth, line.trim(), -1);
    return suspectLines(path, added).map((line) => {
      addTo(growth, line.trim(), 1);
      return { path: laterChanges(changes, change).at(-1)?.path ?? path, position, text: line.trim() };
    });
  });
  return additions.filter(({ text }) => (growth.get(text) ?? 0) > 0);
}

/** The blob of each of these files that the commit has. */
async function blobsAt(git: Git, commit: string, paths: readonly string[]): Promise<Map<string, string>> {
  const blobs = new Map<string, string>();
  for (let at = 0; at < paths.length; at += PATHS_AT_ONCE) {
    const args = ["--literal-pathspecs", "ls-tree", "-z", "--full-tree", commit, "--"];
    for (const entry of await git.fields([...args, ...paths.slice(at, at + PATHS_AT_ONCE)])) {
      const [, id, path] = /^\d+ blob (\w+)\t(.*)$/s.exec(entry) ?? [];
      if (id && path) blobs.set(path, id);
    }
  }
  return blobs;
}

/** Tells the branch's lines from the base's of the same text. A merge shifts lines unseen, so then there is no telling. */
function ownersOf(lines: BranchHunks): LineOwners | undefined {
  if (lines.commits.some(isMerge)) return undefined;
  const owners = new LineOwners();
  for (const position of lines.commits.keys()) owners.record(lines.diffsAt(position), position);
  return owners;
}

export async function findDebris(
  git: Git,
  lines: BranchHunks,
  changes: readonly ChangedText[],
  hints: Hints,
): Promise<Problem[]> {
  const files = suspectFiles(lines, changes);
  const additions = groupBy(suspectAdditions(changes), ({ path }) => path);
  const blobs = await blobsAt(git, lines.commits.at(-1)?.id ?? "", unique([...files.keys(), ...additions.keys()]));
  const problems = [...files]
    .filter(([file]) => blobs.has(file))
    .map(([file, position]): Problem => {
      const message = `It adds ${file}, which looks like ${describeStrayFile(file)}.`;
      return {
        kind: "debris",
        commit: lines.commitAt(position).id,
        file,
        message,
        hint: hints.untrack(position, file),
      };
    });

  const sources = groupBy(
    [...additions.keys()].filter((path) => blobs.has(path)),
    (path) => blobs.get(path) ?? "",
  );
  const owners = sources.size > 0 ? ownersOf(lines) : undefined;
  for await (const { id, content } of readSmallBlobs(git, [...sources.keys()], LARGEST_FILE)) {
    for (const file of sources.get(id) ?? []) {
      const found = findDebrisLines(file, content.toString()).flatMap(({ line, text, what }) => {
        const addition = additions.get(file)?.find((each) => each.text === text.trim());
        const position = addition && (owners ? owners.of(file)?.lines[line - 1] : addition.position);
        return position === undefined ? [] : { position, line, what };
      });
      for (const [position, [first, ...others]] of groupBy(found, (each) => each.position)) {
        if (!first) continue;
        const { line, what } = first;
        const message = `${file}:${line} has ${what}${others.length > 0 ? `; see also ${count(others.length, "later line")}` : ""}.`;
        const hint = hints.correct(position, file);
        problems.push({ kind: "debris", commit: lines.commitAt(position).id, file, line, message, hint });
      }
    }
  }
  return problems;
}
