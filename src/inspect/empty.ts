import { isMerge } from "../git/commits.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { Problem } from "./contract.ts";
import type { Hints } from "./hints.ts";

/** A repository's first commit is often empty on purpose, to have something to rebase on. */
export function findEmpty(lines: BranchHunks, hints: Hints): Problem[] {
  return lines.commits.flatMap((commit, position): Problem[] => {
    if (isMerge(commit) || commit.parents.length === 0 || lines.diffsAt(position).length > 0) return [];
    const hint = `Drop it with \`${hints.plan(position, (name) => [`DROP: ${name(position)}`])}\`.`;
    return [{ kind: "empty", commit: commit.id, message: "It changes nothing.", hint }];
  });
}
