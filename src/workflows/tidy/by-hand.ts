// What no advisor could settle goes to the author, one commit at a time.
import { planAdvisor } from "../../advice/advisor.ts";
import type { Prepared } from "../../pipeline/prepare.ts";
import { type PhaseContext, propose } from "../../pipeline/propose.ts";
import { forgetSkips, listRemaining } from "../../pipeline/remaining.ts";
import type { Rewriting } from "../../pipeline/rewriting.ts";
import { phaseOf } from "../../plan/plan.ts";

/** Each answer is applied at once, so that Ctrl-C loses no typing. */
export async function finishByHand(
  { branch, ui }: Prepared,
  rewriting: Rewriting,
  phaseContext: PhaseContext,
): Promise<void> {
  const { result } = rewriting;
  const context = { ...phaseContext, rules: { ...phaseContext.rules, asWritten: true, wholeFolds: true } };
  const done = new Set<string>();
  const listOpen = async () => {
    await rewriting.examine();
    const open = listRemaining(result).filter(({ entry, isForAuthor }) => isForAuthor && !done.has(entry.original.id));
    // The newest first, so that whatever is folded into a commit is there when its message is written.
    return open.toSorted((a, b) => result.history.indexOf(b.entry) - result.history.indexOf(a.entry));
  };
  let open = await listOpen();
  if (open.length === 0 || !(await ui.offerToFinish(open.length))) return;
  let draft: string | undefined;
  for (let [next] = open; next; [next] = open) {
    const { entry, reason } = next;
    const workspace = rewriting.workspace();
    const targets = result.history
      .slice(0, result.history.indexOf(entry))
      .filter(({ original }) => !branch.frozen.has(original.id));
    const answer = await ui.askAuthor({ workspace, entry, reason, targets, draft, left: open.length });
    if (answer === "stop") return;
    const proposal =
      answer === "skip" ? undefined : await propose(context, phaseOf(answer), workspace, planAdvisor([answer], []));
    const refused = proposal?.skipped.find(({ commit }) => commit === entry.original.id);
    const isApplicable = proposal && proposal.rehearsal.plan.length > 0;
    draft =
      !isApplicable && refused && typeof answer === "object" && answer.kind === "reword" ? answer.message : undefined;
    if (refused && !isApplicable) {
      phaseContext.session.reporter.warn(`That cannot be done: ${refused.reason}`);
      continue;
    }
    if (isApplicable) {
      if (proposal.phase === "fixups") ui.showMoves(proposal);
      await rewriting.warnAboutSharing(proposal.rehearsal);
      await rewriting.apply(proposal.rehearsal);
      forgetSkips(result, proposal.rehearsal.plan);
    }
    done.add(entry.original.id);
    open = await listOpen();
  }
}
