import { type Commit, readCommits } from "../../git/commits.ts";
import type { FileDiff, LineChange } from "../../git/diff-parser.ts";
import { readDiffs } from "../../git/diffs.ts";
import type { Git } from "../../git/git.ts";

/** Past this many paths, a command line could overflow, and reading every diff is hardly slower. */
const MOST_PATHS_TO_NAME = 500;

/** One of our edits, and what upstream has done at that place since we forked. */
export interface ChurnRegion {
  edit: LineChange;
  /** Where it is in upstream's file as the commits are followed. */
  start: number;
  end: number;
  touchedBy: string[];
  /** Upstream adds lines there too. */
  contested: boolean;
}

export interface Churn {
  /** The upstream commits that changed the file. */
  commits: string[];
  regions: ChurnRegion[];
  deleted: boolean;
}

function follow(region: ChurnRegion, edits: readonly LineChange[], commit: string): void {
  let { start, end } = region;
  for (const { oldStart, oldCount, newStart, newCount } of edits) {
    const oldEnd = oldStart + oldCount;
    if (oldStart > region.end) break;
    const shift = newStart + newCount - oldEnd;
    // Git calls changes that merely touch a conflict too.
    if (oldEnd < region.start) [start, end] = [region.start + shift, region.end + shift];
    else {
      if (region.touchedBy.at(-1) !== commit) region.touchedBy.push(commit);
      region.contested ||= newCount > oldCount;
      if (oldStart <= region.start) start = newStart;
      end = Math.max(newStart + newCount, region.end + shift);
    }
  }
  Object.assign(region, { start, end });
}

/**
 * Follows our edits through upstream's first-parent history, where each commit is one thing that landed.
 * Keyed by each file's name at the fork.
 */
export async function traceChurn(
  git: Git,
  range: { base: string; upstream: string },
  ours: readonly FileDiff[],
  paths: readonly string[],
): Promise<{ churn: Map<string, Churn>; commits: Map<string, Commit> }> {
  const span = `${range.base}..${range.upstream}`;
  const named = paths.length <= MOST_PATHS_TO_NAME ? paths : [];
  const [mainline, descendants] = await Promise.all([
    git.lines(["--literal-pathspecs", "rev-list", "--first-parent", "--reverse", span, "--", ...named]),
    git.lines(["rev-list", "--ancestry-path", span, "--"]).then((ids) => new Set(ids)),
  ]);
  const chain = mainline.filter((id) => descendants.has(id));
  const steps = chain.map((id, index) => ({ id, parents: [chain[index - 1] ?? range.base] }));
  const [diffs, commits] = await Promise.all([
    readDiffs(git, steps, { context: 0, paths: named }),
    readCommits(git, chain),
  ]);

  const regionOf = (edit: LineChange): ChurnRegion => ({
    edit,
    start: edit.oldStart,
    end: edit.oldStart + edit.oldCount,
    touchedBy: [],
    contested: false,
  });
  const churn = new Map(
    ours.map(({ oldPath, edits }): [string, Churn] => [
      oldPath,
      { commits: [], regions: edits.map(regionOf), deleted: false },
    ]),
  );
  const byCurrentName = new Map(churn);
  for (const id of chain) {
    for (const diff of diffs.get(id) ?? []) {
      const file = byCurrentName.get(diff.oldPath) ?? byCurrentName.get(diff.path);
      if (!file) continue;
      byCurrentName.set(diff.path, file);
      file.commits.push(id);
      file.deleted = diff.status === "deleted";
      for (const region of file.regions) follow(region, diff.edits, id);
    }
  }
  return { churn, commits: new Map(commits.map((commit) => [commit.id, commit])) };
}
