import type { Branch } from "../branches/branch.ts";
import type { TidyUi } from "../pipeline/contract.ts";
import type { FileRequest } from "../plan/parse.ts";
import { required } from "../runtime/failure.ts";
import { count, listOf } from "../runtime/words.ts";
import { askAuthor } from "./author-ui.ts";
import type { Context } from "./context.ts";
import { confirm, select, selectSome } from "./prompts.ts";
import { editingOf, review } from "./review.ts";
import { clipped, prose } from "./text.ts";
import { commitSpans } from "./views/commit.ts";
import { commitIn, discardedByProposal, proposalView, transferLines } from "./views/plan.ts";
import { branchView, flatteningView } from "./views/tidy.ts";

async function grantFiles(
  { flags, terminal }: Context,
  requests: readonly FileRequest[],
): Promise<readonly FileRequest[]> {
  const choices = requests.map((request) => ({ label: `${request.commit}:${request.path}`, value: request }));
  terminal.aside([
    prose(0, `The model asks to read ${count(requests.length, "file")}:`),
    ...choices.map(({ label }) => prose(2, label)),
  ]);
  if (flags["allow-files"]) return requests;
  if (!terminal.interactive) {
    terminal.note("Going on without them. --allow-files grants such requests.");
    return [];
  }
  const answer = await select("Send them?", [
    { label: "No, none", value: "none" },
    { label: "Yes, all", value: "all" },
    { label: "Choose some", value: "some" },
  ] as const);
  if (answer === "some") return selectSome("Which ones?", choices, { checked: false });
  return answer === "all" ? requests : [];
}

export function tidyUi(context: Context, { staged } = { staged: false }): TidyUi {
  const { terminal, flags } = context;
  // --yes confirms what was asked for, and takes up no offer of more.
  const canOffer = terminal.interactive && !flags.yes;
  const offer = async (question: string, byDefault: boolean) => canOffer && confirm(question, { byDefault });
  const options = { staged, diff: flags.diff === true, compact: canOffer && !flags.instruct };
  let shownBranch: Branch | undefined;
  const ui: TidyUi = {
    showBranch: (branch) => {
      shownBranch = branch;
      terminal.show(branchView(branch));
    },
    showProposal: (proposal) => terminal.show(proposalView(proposal, options)),
    showMoves: (proposal) =>
      terminal.show([
        ...proposal.rehearsal.transfers.flatMap((transfer) => [
          clipped(2, ...commitSpans(commitIn(proposal.workspace.history, transfer.into))),
          ...transferLines(transfer, proposal, { ...options, compact: false }),
        ]),
        ...discardedByProposal(proposal),
      ]),
    review: async (proposal, reviewing) => {
      if (flags.yes) return { kind: "apply" };
      const branch = required(shownBranch, "the branch");
      return review(context, proposal, options, editingOf(context, proposal, reviewing, { branch, ui }));
    },
    offerToFinish: (amount) =>
      offer(`${count(amount, "commit")} could do with a better message, or a fold. See to that now?`, true),
    askAuthor: (question) => askAuthor(context, question),
    showFlattening: (before, after) => terminal.show(flatteningView(before, after)),
    confirmFlattening: () => context.confirm("Flatten the branch?"),
    confirmPlan: () => context.confirm("Apply this plan?"),
    offerFlattening: () => offer("A merge is in the way of a fold. Take the merges out first?", false),
    offerToCarry: (children) => offer(`Carry ${listOf(children)} along?`, true),
    grantFiles: (requests) => grantFiles(context, requests),
  };
  return ui;
}
