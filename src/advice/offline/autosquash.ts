import type { Commit } from "../../git/commits.ts";
import { readAutosquash } from "../../plan/message.ts";

/** The commit that a `fixup!`, `squash!` or `amend!` names, by git's rules: its subject, its id, or how it starts. */
export function namedTarget(commit: Commit, earlier: readonly Commit[]): Commit | undefined {
  const target = readAutosquash(commit.subject)?.target;
  if (!target) return undefined;
  // Git takes the whole first paragraph as the subject.
  const title = ({ message }: Commit) => message.trim().split("\n\n", 1)[0]?.replaceAll("\n", " ");
  return (
    earlier.find((candidate) => candidate.subject === target) ??
    earlier.find(({ id }) => /^[0-9a-f]{4,}$/.test(target) && id.startsWith(target)) ??
    earlier.find((candidate) => title(candidate)?.startsWith(target))
  );
}
