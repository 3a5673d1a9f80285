// A rewrite dates every commit anew, which passes for polish. The journal knows which rewrites were only ours.

import type { Commit } from "../git/commits.ts";
import { writtenAt } from "../git/commits.ts";
import type { Repository } from "../git/repository.ts";
import { Journal, type JournalMove } from "../publish/journal.ts";
import { Failure } from "../runtime/failure.ts";
import type { Range } from "./contract.ts";

/** A journal that cannot be read is for the commands that write it to report. */
function readMoves(repo: Repository): JournalMove[] {
  try {
    return new Journal(repo).runs.flatMap(({ moves }) => moves);
  } catch (error) {
    if (error instanceof Failure) return [];
    throw error;
  }
}

/** The commits with the dates of committing that they had before our runs. After the user's own rebase, they keep that one's. */
export async function withFirstDates(
  repo: Repository,
  { commits, rewrittenBranches = [] }: Range,
): Promise<readonly Commit[]> {
  const ids = new Set(commits.map(({ id }) => id));
  const moves = readMoves(repo);
  const branches = new Set(moves.filter(({ to }) => to.some((id) => ids.has(id))).map(({ branch }) => branch));
  const tips = moves
    .filter(({ branch }) => branches.has(branch) || rewrittenBranches.includes(branch))
    .map(({ from }) => from);
  if (tips.length === 0) return commits;
  const below = commits.flatMap(({ parents }) => parents.filter((parent) => !ids.has(parent)));
  const input = `${[...tips, ...below.map((id) => `^${id}`)].join("\n")}\n`;
  const earliest = new Map<number, number>();
  const args = ["rev-list", "--format=%at %ct", "--ignore-missing", "--stdin"];
  for (const line of await repo.git.lines(args, { input })) {
    if (line.startsWith("commit ")) continue;
    const [written = 0, committed = 0] = line.split(" ").map(Number);
    earliest.set(written, Math.min(committed, earliest.get(written) ?? committed));
  }
  return commits.map((commit) => ({
    ...commit,
    committedAt: earliest.get(writtenAt(commit)) ?? commit.committedAt,
  }));
}
