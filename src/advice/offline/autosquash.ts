import type { Commit } from "../../git/commits.ts";
import { readFoldMark, withoutTicketPrefix } from "../../messages/marks.ts";
import type { Fold } from "../../plan/plan.ts";
import { shortId } from "../../runtime/words.ts";

/** Git takes the whole first paragraph as the subject. */
function titleOf({ message }: Commit): string {
  const paragraph = message.trim().split(/\n\s*\n/, 1)[0] ?? "";
  return paragraph
    .split("\n")
    .map((line, index, all) => (index < all.length - 1 ? line.trimEnd() : line))
    .join(" ");
}

/** Gives the commit that a tag, an id or any other name stands for in the user's repository. */
export type ResolveName = (name: string) => Promise<string | undefined>;

/** The commit that each `fixup!`, `squash!` or `amend!` names, by git's rules: its subject, a name for it, or how it starts. */
export async function findNamedTargets(commits: readonly Commit[], resolve: ResolveName): Promise<Map<Commit, Commit>> {
  const targets = new Map<Commit, Commit>();
  const titles = commits.map(titleOf);
  for (const [position, commit] of commits.entries()) {
    const target = readFoldMark(titles[position] ?? "")?.target;
    if (!target) continue;
    const earlier = commits.slice(0, position);
    const exact = earlier.find((_, index) => titles[index] === target);
    const id = exact || target.includes(" ") ? undefined : await resolve(target);
    const found =
      exact ??
      earlier.find((each) => each.id === id) ??
      earlier.find((_, index) => titles[index]?.startsWith(target)) ??
      earlier.find((_, index) => withoutTicketPrefix(titles[index] ?? "") === target);
    if (found) targets.set(commit, found);
  }
  return targets;
}

export function foldAsNamed(commit: Commit, target: Commit): Fold {
  const reason = `its ${readFoldMark(commit.subject)?.kind}! subject names ${shortId(target.id)}`;
  return { kind: "fold", commit: commit.id, into: target.id, reason };
}
