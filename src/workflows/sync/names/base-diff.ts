// The base's net change, in the languages of a branch. Git can make it while the branch is still being replayed.
import { readCommits } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import { unique } from "../../../runtime/collections.ts";
import { isSourceFile, isTestData } from "../../../syntax/names/source-files.ts";
import type { Job } from "../state.ts";
import type { ChangedFile } from "./changed-words.ts";
import { readChangedFiles } from "./patches.ts";
import { endingsLike } from "./suspects.ts";

/** Files that scripts import, though they hold no names. */
const ASSETS = ["json", "css", "scss", "svg"];

/** The last one that each repository was asked for. */
const latest = new WeakMap<Git, { key: string; files: Promise<ChangedFile[]> }>();

/** `paths` are the files that the branch changes. */
export async function readBaseDiff(git: Git, ancestor: string, onto: string, paths: readonly string[]) {
  const endings = unique(paths.filter((path) => isSourceFile(path) && !isTestData(path)).flatMap(endingsLike)).sort();
  if (endings.length === 0 || ancestor === onto) return [];
  const key = `${ancestor} ${onto} ${endings}`;
  const known = latest.get(git);
  if (known?.key === key) return known.files;
  const wanted = [...endings, ...(endings.includes("js") ? ASSETS : [])].map((ending) => `*.${ending}`);
  const command = ["diff-tree", "--stdin", "-r", "--always"];
  const files = readChangedFiles(git, command, wanted, `${onto} ${ancestor}\n`).then((diffs) => diffs.get(onto) ?? []);
  latest.set(git, { key, files });
  return files;
}

/** Starts on the diff that a replay of the job is likely to need. A failure is left for `readBaseDiff` to meet. */
export async function prefetchBaseDiff(git: Git, { commits, cut, sourceFiles = [] }: Job, onto: string) {
  if (sourceFiles.length === 0) return;
  try {
    const ancestor = cut ?? (await readCommits(git, commits.slice(0, 1)))[0]?.parents[0];
    if (ancestor) await readBaseDiff(git, ancestor, onto, sourceFiles);
  } catch {}
}
