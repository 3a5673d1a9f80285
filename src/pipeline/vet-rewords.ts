import type { Advice, Advisor } from "../advice/advisor.ts";
import type { History } from "../branches/history.ts";
import { subjectOf } from "../git/commits.ts";
import { hasHook } from "../git/hooks.ts";
import { withBreakingMark } from "../messages/breaking.ts";
import { cleanMessage } from "../messages/message.ts";
import { trailersToCarry, withTrailers } from "../messages/trailers.ts";
import type { Edit, Reword } from "../plan/plan.ts";
import { editsOf } from "../plan/plan.ts";
import { refusal } from "../runtime/failure.ts";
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

/** The message of a commit that a split makes passes the commit-msg hook too. */
export async function vetSplits(
  session: Session,
  edits: readonly Edit[],
  { hooks, asWritten }: { hooks: boolean; asWritten: boolean },
): Promise<Advice> {
  const messages = new Map(editsOf(edits, "split").map(({ into, message }) => [into, message]));
  if (messages.size === 0 || !hooks || !hasHook(session.repo, "commit-msg")) return { edits: [...edits], skipped: [] };
  const { passed, rejected } = await runCommitMsgHook(
    session,
    [...messages].map(([commit, message]) => ({ kind: "reword", commit, message, reason: "" })),
  );
  const [first] = rejected;
  if (first && asWritten)
    throw refusal(
      `The commit-msg hook rejected the message "${subjectOf(first.message)}".`,
      "Change it, or skip hooks with --no-verify.",
      { output: lastLines(first.output, HOOK_LINES_SHOWN) },
    );
  const final = new Map(passed.map(({ commit, message }) => [commit, message]));
  const unmade = editsOf(edits, "split").filter(({ into }) => !final.has(into));
  return {
    edits: edits.flatMap((edit): Edit[] => {
      const message = edit.kind === "split" ? final.get(edit.into) : undefined;
      return edit.kind !== "split" ? [edit] : message ? [{ ...edit, message }] : [];
    }),
    skipped: unmade.map(({ commit }) => ({
      commit,
      kind: "blocked",
      reason: "the commit-msg hook rejected the message of a part to split off",
    })),
  };
}
