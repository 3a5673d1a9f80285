import { type Commit, isMerge } from "../../../git/commits.ts";
import { readChanges } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import type { BranchPlan } from "./plan-branch.ts";

/** An empty commit is only its message, which no trial merge sees. Gives those left out whose message has not landed. */
export async function findLostMessages(git: Git, { tip, landed, parent }: BranchPlan, base: string): Promise<Commit[]> {
  const commits = landed.filter((commit) => !isMerge(commit));
  const changes = await readChanges(git, commits);
  const empty = commits.filter(({ id }) => !changes.get(id)?.length);
  if (empty.length === 0) return [];
  const upstream = await git.text(["log", "--no-notes", "--format=%B", base, parent?.tip ?? base, `^${tip}`, "--"]);
  return empty.filter(({ message }) => message.split("\n").some((line) => !upstream.includes(line.trim())));
}
