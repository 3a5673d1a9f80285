import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { HookRejection } from "../advice/advisor.ts";
import { runHook } from "../git/hooks.ts";
import { cleanMessage } from "../messages/message.ts";
import type { Reword } from "../plan/plan.ts";
import type { Session } from "../store/session.ts";

/** Some hooks ignore their argument and read the file that `git commit` uses, so each message is put there. */
export async function runCommitMsgHook({ repo }: Session, rewords: readonly Reword[]) {
  const passed: Reword[] = [];
  const rejected: HookRejection[] = [];
  if (rewords.length === 0) return { passed, rejected };
  const file = join(repo.gitDir, "COMMIT_EDITMSG");
  const read = () => (existsSync(file) ? readFileSync(file) : undefined);
  // It may be the only copy of a message whose commit failed.
  const usersOwn = read();
  try {
    for (const reword of rewords) {
      writeFileSync(file, reword.message);
      const result = await runHook(repo, "commit-msg", [file]);
      const message = cleanMessage(read()?.toString() ?? "");
      if (result.passed && message !== "") passed.push({ ...reword, message });
      else rejected.push({ ...reword, output: result.output });
    }
  } finally {
    if (usersOwn) writeFileSync(file, usersOwn);
    else rmSync(file, { force: true });
  }
  return { passed, rejected };
}
