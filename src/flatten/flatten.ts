// Takes the merges out of a branch. At each merge, the commits so far are replayed on what it merged, keeping
// their side of every conflict. Whatever then differs from the merge's own tree is what was resolved by hand, and
// is split among those commits like any other correction.

import { join } from "node:path";
import { placeLastCommit } from "../advice/offline/placer.ts";
import { asPlanned, type Entry, type History, untouchedHistory } from "../branches/history.ts";
import { findOriginals } from "../branches/originals.ts";
import { type Commit, independentOf, isMerge, listCommits, readCommits } from "../git/commits.ts";
import { changedLines } from "../git/diff-parser.ts";
import { importCommits } from "../git/fast-import.ts";
import { gitFailure } from "../git/git.ts";
import type { Mailmap } from "../git/mailmap.ts";
import { findEntry, treeOf } from "../git/objects.ts";
import { continueRebase, resetScratch, startRebase } from "../git/rebase.ts";
import type { Scratch } from "../git/scratch.ts";
import { type IndexEntry, listUnmerged, stageEntries } from "../git/staging.ts";
import { writeCommit } from "../git/write-commit.ts";
import { trailersOf, withTrailers } from "../messages/trailers.ts";
import { rehearse } from "../rewrite/rehearse.ts";
import { plainWriter, sealCommits } from "../rewrite/seal.ts";
import { authorshipFor } from "../rewrite/steps.ts";
import { workspaceFor } from "../rewrite/workspace.ts";
import { Failure, refusal, required } from "../runtime/failure.ts";
import { withMergeTrailers } from "./merge-trailers.ts";

export interface Flattened {
  history: History;
  /** The commit that it starts from, and the one that it ends with. */
  base: string;
  tip: string;
}

/** One merge, or the tip. */
interface Stage {
  base: string;
  goal: Commit;
  /** Lends its author and message, if no commit is left to take the difference. */
  fallback: Commit;
  isLast: boolean;
}

const RULES = { split: true, asWritten: false, frozen: new Map<string, string>() };

/** The commits of the range that `tip` has, oldest first. */
function reachableFrom(tip: Commit, commits: readonly Commit[]): Commit[] {
  const wanted = new Set([tip.id]);
  for (const { id, parents } of commits.toReversed())
    if (wanted.has(id)) for (const parent of parents) wanted.add(parent);
  return commits.filter(({ id }) => wanted.has(id));
}

/** The newest commits outside the range that these build on. There is one, unless two lines were merged in. */
function findBases({ git }: Scratch, commits: readonly Commit[]): Promise<string[]> {
  const ids = new Set(commits.map(({ id }) => id));
  return independentOf(
    git,
    commits.flatMap(({ parents }) => parents).filter((id) => !ids.has(id)),
  );
}

async function replayKeepingOurLines(scratch: Scratch, series: History, base: string, goal: Commit) {
  const { git } = scratch;
  await resetScratch(scratch, base);
  const todo = series.map(({ commit }) => ({ verb: "pick", id: commit.id }) as const);
  const args = ["--empty=drop", "--strategy-option=theirs", base];
  const revived = new Set<string>();
  let stop = await startRebase(scratch, { args, todo, scriptsDir: join(scratch.gitDir, "editors") });
  while (stop) {
    const files = await listUnmerged(git);
    if (files.length === 0) throw gitFailure(["rebase"], stop.result);
    // A commit keeps even a file that the merge did away with. Were it emptied here, what the merge made of its lines
    // would go to some other commit.
    const entries = new Map<string, IndexEntry | undefined>();
    for (const { path, ancestor, onto, replayed } of files) {
      const final = await findEntry(git, goal.id, path);
      entries.set(path, final?.mode === "040000" ? onto && replayed : final ? (replayed ?? onto) : replayed);
      if (!final && ancestor && !onto) revived.add(path);
    }
    await stageEntries(git, entries);
    stop = await continueRebase(scratch, { sign: false, hold: false });
  }
  const made = await readCommits(git, await listCommits(git, [`${base}..HEAD`]));
  const olds = series.map(({ commit }) => commit);
  const entries = findOriginals(olds, made).map((old) =>
    required(
      series.find(({ commit }) => commit === old),
      "a replayed commit's original",
    ),
  );
  const sealed = await sealCommits(
    scratch,
    made.map((commit, index) => ({ commit, raw: required(entries[index], "an entry").commit.raw })),
    plainWriter(scratch),
  );
  const history = entries.map((entry, index) => ({ ...entry, commit: required(sealed[index], "a replayed commit") }));
  return { history, revived };
}

/** Takes these files out of every commit. One that changed nothing else goes with them. */
async function withoutFiles(
  scratch: Scratch,
  series: History,
  base: string,
  paths: ReadonlySet<string>,
): Promise<History> {
  if (paths.size === 0 || series.length === 0) return series;
  const { git, committer } = scratch;
  const files = [...paths].map((path) => [Buffer.from(path).toString("latin1"), undefined] as const);
  const specs = series.map(({ commit: { id, raw } }) => ({
    parents: [id],
    files,
    pathEncoding: "latin1" as const,
    raw,
    committer,
  }));
  const stripped = await readCommits(git, await importCommits(git, specs));
  const kept: Entry[] = [];
  let parent = { id: base, tree: await treeOf(git, base) };
  let oldTree = parent.tree;
  for (const [index, entry] of series.entries()) {
    const { tree } = required(stripped[index], "a stripped commit");
    const wasEmpty = entry.commit.tree === oldTree;
    oldTree = entry.commit.tree;
    if (tree === parent.tree && !wasEmpty) continue;
    const id = await writeCommit(git, { tree, parents: [parent.id], raw: entry.commit.raw }, committer);
    kept.push({ ...entry, commit: required((await readCommits(git, [id]))[0], "a commit") });
    parent = { id, tree };
  }
  return kept;
}

/** Makes the series end with the tree of `goal`, with no commit more than it has. */
async function absorbDifference(scratch: Scratch, series: History, stage: Stage, mailmap: Mailmap): Promise<History> {
  const { git, committer } = scratch;
  const { base, goal, fallback, isLast } = stage;
  const tip = series.at(-1)?.commit;
  if ((tip?.tree ?? (await treeOf(git, base))) === goal.tree) return series;
  const message = withTrailers("Resolve\n", isMerge(goal) ? trailersOf(goal.message) : []);
  const raw = tip ? authorshipFor({ entry: { commit: goal }, message }) : fallback.raw;
  const [difference] = await readCommits(git, [
    await writeCommit(git, { tree: goal.tree, parents: [tip?.id ?? base], raw }, committer),
  ]);
  const commit = required(difference, "the difference");
  const last: Entry = { commit, original: tip ? commit : fallback, folded: [], isRemainder: false };
  if (!tip) return [last];
  const workspace = workspaceFor(scratch, [...series, last], mailmap);
  const lines = await workspace.lines();
  // Markers that were committed in a merge by mistake are gone at some later stage, and should not spread meanwhile.
  const hasMarkers = lines
    .diffsAt(series.length)
    .some((diff) => changedLines(diff, "+").some((line) => /^(<{7}|>{7}) /.test(line)));
  if (hasMarkers && !isLast) return series;
  const { edits } = await placeLastCommit(lines, asPlanned(workspace.history), "all");
  let { history } = await rehearse(workspace, edits, RULES);
  if (history.at(-1)?.original === commit) {
    const into = history.at(-2)?.original.id;
    const plan = into ? [{ kind: "fold", commit: commit.id, into, reason: "" } as const] : [];
    const isAlone = history.length === 1;
    history = isAlone
      ? await absorbDifference(scratch, [], stage, mailmap)
      : (await rehearse(workspaceFor(scratch, history, mailmap), plan, { ...RULES, asWritten: true })).history;
  }
  return history.map((entry) => ({ ...entry, folded: [], isRemainder: false }));
}

/** `commits` are a branch's own, merges included, parents first. The result has the same final tree. */
export async function flatten(scratch: Scratch, commits: readonly Commit[], mailmap: Mailmap): Promise<Flattened> {
  const tip = required(commits.at(-1), "the branch's tip");
  const [base, ...otherBases] = await findBases(scratch, commits);
  if (!base || otherBases.length > 0 || commits.some(({ parents }) => parents.length === 0)) {
    throw refusal(
      "The branch has merged more than one line of history, so there is no one commit to put it on.",
      "If it sits on another branch, sync that one first. Otherwise keep the merges.",
    );
  }
  const byId = new Map(commits.map((commit) => [commit.id, commit]));
  const stages: Commit[] = [];
  for (let commit = byId.get(tip.id); commit; commit = byId.get(commit.parents[0] ?? ""))
    if (commit === tip || isMerge(commit)) stages.unshift(commit);

  const taken = new Set<Commit>();
  let series: History = [];
  for (const goal of stages) {
    const held = reachableFrom(goal, commits);
    const [onto = base, rival] = goal === tip ? [base] : await findBases(scratch, held);
    if (rival) continue;
    const own = held.filter((commit) => !isMerge(commit));
    series = [...series, ...untouchedHistory(own.filter((commit) => !taken.has(commit)))];
    for (const commit of own) taken.add(commit);
    const { history, revived } = await replayKeepingOurLines(scratch, series, onto, goal);
    series = await absorbDifference(
      scratch,
      history,
      { base: onto, goal, fallback: own.at(-1) ?? goal, isLast: goal === tip },
      mailmap,
    );
    series = await withoutFiles(scratch, series, onto, revived);
  }
  series = await withMergeTrailers(scratch, series, commits.filter(isMerge), (merge) => reachableFrom(merge, commits));
  const end = series.at(-1)?.commit.id ?? base;
  const made = await readCommits(scratch.git, await listCommits(scratch.git, [`${base}..${end}`]));
  if ((await treeOf(scratch.git, end)) !== tip.tree || made.some(isMerge) || made.length !== series.length)
    throw new Failure(
      "The flattened history does not end with the same files.",
      "It was thrown away. Please report this as a bug.",
    );
  return { history: series, base, tip: end };
}
