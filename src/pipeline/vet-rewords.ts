import type { Advice, Advisor } from "../advice/advisor.ts";
import type { History } from "../branches/history.ts";
import { hasHook } from "../git/hooks.ts";
import { withBreakingMark } from "../messages/breaking.ts";
import { cleanMessage } from "../messages/message.ts";
import { trailersToCarry, withTrailers } from "../messages/trailers.ts";
import type { Reword } from "../plan/plan.ts";
import { lastLines } from "../runtime/words.ts";
import type { Session } from "../store/session.ts";
import { runCommitMsgHook } from "./commit-msg-hook.ts";

const HOOK_LINES_SHOWN = 15;

/** Carries each commit's trailers and `!` over, and drops the rewords that would then change nothing. */
function completed(history: History, rewords: readonly Reword[]): Reword[] {
  const current = new Map(history.map(({ original, commit }) => [original.id, commit.message]));
  return rewords.flatMap((reword) => {
    const old = current.get(reword.commit) ?? "";
    const carried = withTrailers(cleanMessage(reword.message), trailersToCarry(old, reword.message));
    const message = withBreakingMark(carried, [old]);
    return message.trimEnd() === old.trimEnd() ? [] : [{ ...reword, message }];
  });
}

/** Makes gated rewords final. The commit-msg hook may edit or reject each; `advisor` gets one more try. */
export async function vetRewords(
  session: Session,
  history: History,
  rewords: readonly Reword[],
  { hooks, advisor }: { hooks: boolean; advisor?: Advisor },
): Promise<Advice> {
  const proposed = completed(history, rewords);
  if (!hooks || !hasHook(session.repo, "commit-msg")) return { edits: proposed, skipped: [] };
  const first = await runCommitMsgHook(session, proposed);
  const revised = first.rejected.length > 0 ? ((await advisor?.reviseRewords?.(history, first.rejected)) ?? []) : [];
  const second = await runCommitMsgHook(session, completed(history, revised));
  const passed = new Map([...first.passed, ...second.passed].map((reword) => [reword.commit, reword]));
  const rejected = new Map([...first.rejected, ...second.rejected].map(({ commit, output }) => [commit, output]));
  return {
    edits: proposed.flatMap(({ commit }) => passed.get(commit) ?? []),
    skipped: [...rejected]
      .filter(([commit]) => !passed.has(commit))
      .map(([commit, output]) => ({
        commit,
        kind: "message",
        reason: `the commit-msg hook rejected the new message:\n${lastLines(output, HOOK_LINES_SHOWN)}`.trim(),
      })),
  };
}
