import { refusal } from "../runtime/failure.ts";
import { type Person, parsePerson } from "./commits.ts";
import type { Git } from "./git.ts";

/** Stands in on commits that are only rehearsed. */
export const NOBODY: Person = { name: "ai-rebase", email: "rehearsal@invalid", date: "0 +0000" };

export async function readCommitter(git: Git): Promise<Person> {
  // An address that git guesses from the host name is not an identity.
  const config = git.env.EMAIL ? [] : ["user.useConfigOnly=true"];
  const found = await git.attempt(["var", "GIT_COMMITTER_IDENT"], { config });
  if (found.code === 0) return parsePerson(found.stdout.toString().trim());
  throw refusal(
    "git does not know who you are, so it cannot write commits.",
    'Run `git config --global user.name "Your Name"` and `git config --global user.email you@example.com`.',
  );
}
