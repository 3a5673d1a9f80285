import { readBranch } from "../../branches/branch.ts";
import { type Commit, isMerge } from "../../git/commits.ts";
import type { FileDiff } from "../../git/diff-parser.ts";
import { changedPaths, followPaths, readDiffs } from "../../git/diffs.ts";
import type { Git } from "../../git/git.ts";
import { NOBODY } from "../../git/identity.ts";
import { findDuplicatePatches, tryMerge } from "../../git/merges.ts";
import { readObjects } from "../../git/objects.ts";
import type { Repository } from "../../git/repository.ts";
import { createScratch } from "../../git/scratch.ts";
import { unique } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { type Outline, outlineRanges } from "../../syntax/outline.ts";
import { LARGEST_PARSED, languageOf } from "../../syntax/parsers.ts";
import { adviseOn, adviseOnSettings, lineRanges } from "./advice.ts";
import { type Churn, traceChurn } from "./churn.ts";
import { findRework } from "./rework.ts";

export interface Hotspot {
  file: string;
  conflictsToday: boolean;
  added: number;
  removed: number;
  /** Ranges in our version of the file. */
  ourLines: string[];
  /** How many upstream commits changed the file. */
  churn: number;
  /** Those that touched our lines, newest first. */
  collisions: Commit[];
  advice: string[];
}

export interface HotspotReport {
  branch: string;
  upstream: string;
  hotspots: Hotspot[];
  /** For the repository as a whole. */
  advice: string[];
}

/** A conflict today comes first. After that, a commit that hit our lines weighs five that only hit the file. */
function byHeat(a: Hotspot, b: Hotspot): number {
  const heat = ({ collisions, churn, added, removed }: Hotspot) =>
    (5 * collisions.length + churn) * Math.log2(4 + added + removed);
  return Number(b.conflictsToday) - Number(a.conflictsToday) || heat(b) - heat(a) || a.file.localeCompare(b.file);
}

async function outlineOurEdits(git: Git, tip: string, diffs: readonly FileDiff[], churn: ReadonlyMap<string, Churn>) {
  const parsable = diffs.filter(
    ({ path, kind, added, minified }) =>
      kind === "text" && added > 0 && !minified && languageOf(path) && !path.includes("\n"),
  );
  const blobs = await readObjects(
    git,
    parsable.map(({ path }) => `${tip}:${path}`),
  );
  const outlines = new Map<FileDiff, Outline[] | undefined>();
  for (const [index, diff] of parsable.entries()) {
    const content = blobs[index]?.content;
    const ranges =
      churn.get(diff.oldPath)?.regions.map(({ edit }): [number, number] => [edit.newStart, edit.newCount]) ?? [];
    if (content && content.length <= LARGEST_PARSED)
      outlines.set(diff, await outlineRanges(diff.path, content.toString(), ranges));
  }
  return outlines;
}

/** Ranks the files where our changes meet upstream's. It writes nothing to the repository. */
export async function findHotspots(
  repo: Repository,
  tempDir: string,
  upstreamName: string | undefined,
): Promise<HotspotReport> {
  const branch = await readBranch(repo, { upstream: upstreamName, stack: "ignore", readOnly: true });
  const { git } = createScratch(repo, tempDir, NOBODY);
  const upstream = required(branch.upstream, "the upstream");
  const base = required(branch.base, "the merge base");
  const tip = branch.ref.id;
  const whole = [{ id: tip, parents: [base] }];
  const own = branch.commits.filter((commit) => !isMerge(commit));
  const [net, theirs] = await Promise.all([readDiffs(git, whole, { context: 0 }), followPaths(git, base, upstream.id)]);
  const shared = (net.get(tip) ?? []).filter(({ oldPath }) => theirs.has(oldPath));
  const report = { branch: branch.ref.name, upstream: upstream.name, advice: adviseOnSettings(repo) };
  if (shared.length === 0) return { ...report, hotspots: [] };

  const paths = unique(shared.flatMap(({ oldPath, path }) => [oldPath, path, theirs.get(oldPath) ?? path]));
  const [{ churn, commits }, merge, duplicates, substantial, ownDiffs, differing] = await Promise.all([
    traceChurn(git, { base, upstream: upstream.id }, shared, paths),
    tryMerge(git, upstream.id, tip),
    findDuplicatePatches(git, tip, upstream.id),
    readDiffs(git, whole, { context: 0, ignoreSpace: true }),
    readDiffs(git, own, { context: 0 }),
    changedPaths(git, upstream.id, tip).then((changed) => new Set(changed)),
  ]);
  const rework = findRework(own, ownDiffs);
  const outlines = await outlineOurEdits(git, tip, shared, churn);
  const hotspots = shared.map((diff): Hotspot => {
    const { path, oldPath } = diff;
    const fileChurn = required(churn.get(oldPath), "a shared file's churn");
    const editors = own.filter(({ id }) => ownDiffs.get(id)?.some((file) => file.path === path));
    const colliding = new Set(fileChurn.regions.flatMap((region) => region.touchedBy));
    const advice = adviseOn({
      diff,
      substantial: substantial.get(tip)?.find((file) => file.path === path)?.edits ?? [],
      churn: fileChurn,
      outlines: outlines.get(diff),
      duplicates: editors.filter(({ id }) => duplicates.has(id)),
      identical: !differing.has(path) && !differing.has(theirs.get(oldPath) ?? path),
      onlyDuplicates: editors.length > 0 && editors.every(({ id }) => duplicates.has(id)),
      rework: rework.get(path) ?? [],
    });
    return {
      file: path,
      conflictsToday: [path, theirs.get(oldPath)].some((name) => merge.conflicts.includes(name ?? "")),
      added: diff.added,
      removed: diff.removed,
      ourLines: lineRanges(diff.edits),
      churn: fileChurn.commits.length,
      collisions: fileChurn.commits.toReversed().flatMap((id) => (colliding.has(id) ? (commits.get(id) ?? []) : [])),
      advice,
    };
  });
  return { ...report, hotspots: hotspots.sort(byHeat) };
}
