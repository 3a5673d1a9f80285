import type { Commit } from "../../git/commits.ts";
import type { Diffs } from "../../git/diffs.ts";
import { LineOwners } from "../../hunks/line-owners.ts";

/** For each file, our commits that changed lines which another of our commits wrote, and those that wrote them. */
export function findRework(commits: readonly Commit[], diffs: Diffs): Map<string, Commit[]> {
  const owners = new LineOwners();
  const involved = new Map<string, Set<number>>();
  commits.forEach(({ id }, position) => {
    const files = diffs.get(id) ?? [];
    for (const { path, oldPath, edits } of files) {
      const lines = owners.of(oldPath)?.lines ?? [];
      const earlier = edits.flatMap(({ oldStart, oldCount }) =>
        lines.slice(oldStart, oldStart + oldCount).flatMap((owner) => owner ?? []),
      );
      if (earlier.length > 0) involved.set(path, new Set([...(involved.get(oldPath) ?? []), ...earlier, position]));
    }
    owners.record(files, position);
  });
  return new Map(
    [...involved].map(([path, positions]) => [path, commits.filter((_, position) => positions.has(position))]),
  );
}
