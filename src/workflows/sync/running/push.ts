import { shortPush } from "../../../branches/push-hint.ts";
import { HEADS, Refs, resolveCommit } from "../../../git/refs.ts";
import { runPush } from "../../../git/remotes.ts";
import { Failure } from "../../../runtime/failure.ts";
import { commandLine, lastLines } from "../../../runtime/words.ts";
import type { Session } from "../../../store/session.ts";
import type { SyncUi } from "../contract.ts";
import type { SyncState } from "../state.ts";

/** Pushes the branches that differ from their remote, if asked to, and gives their names. */
export async function pushBranches({ repo, reporter }: Session, state: SyncState, ui: SyncUi): Promise<string[]> {
  const due = state.jobs.flatMap(({ name, from, outcome, remote }) => {
    if (!remote || remote.id === (outcome?.to ?? from)) return [];
    // The replay showed that all of it had been merged, so there is nothing to make a remote branch for.
    if (remote.id === undefined && outcome?.commits === 0 && outcome.emptied.length > 0) return [];
    return [
      {
        name,
        tip: outcome?.to ?? from,
        args: state.options.hooks ? remote.push : remote.push.toSpliced(1, 0, "--no-verify"),
      },
    ];
  });
  if (due.length === 0 || state.options.push === false) return [];
  const broken = state.jobs.flatMap(({ name, outcome }) => (outcome?.broken?.length ? name : []));
  if (!state.options.push || broken.length > 0) {
    const refs = await Refs.read(repo.git);
    if (
      !(await ui.confirmPush(
        due.map(({ args }) => shortPush(repo.config, refs, args)),
        state.options.push ? broken : [],
      ))
    )
      return [];
  }
  for (const { name, tip, args } of due) {
    if ((await resolveCommit(repo.git, HEADS + name)) !== tip) {
      throw new Failure(
        `The sync is done, but ${name} has moved since, so it was not pushed.`,
        "Run `ai-rebase sync --push` to push it as it is now.",
      );
    }
    reporter.note(`$ ${commandLine("git", ...args)}`);
    const { code, stderr } = await runPush(repo, args);
    if (code === 0) continue;
    throw new Failure(
      `The sync is done, but the push of ${name} failed.`,
      "Nothing on the remote was overwritten. Fetch that branch, take in any commits that you lack, and push again.",
      { output: lastLines(stderr, 10) },
    );
  }
  return due.map(({ name }) => name);
}
