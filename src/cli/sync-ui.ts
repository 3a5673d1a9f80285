import { refusal } from "../runtime/failure.ts";
import { count, listOf } from "../runtime/words.ts";
import type { SyncUi } from "../workflows/sync/contract.ts";
import { toRebase } from "../workflows/sync/planning/plan.ts";
import { conflictUi } from "./conflict-ui.ts";
import type { Context } from "./context.ts";
import { confirm, select } from "./prompts.ts";
import { heading } from "./text.ts";
import { editLines, faultLines } from "./views/broken.ts";
import { pushLines } from "./views/push.ts";
import { planView, resultView } from "./views/sync.ts";

export function syncUi(context: Context): SyncUi {
  const { terminal, flags } = context;
  return {
    showPlan: (plan) => terminal.show(planView(plan, { listCommits: flags["dry-run"] === true })),
    confirm(plan) {
      const { length } = toRebase(plan);
      return context.confirm(
        length > 0
          ? `Rebase ${count(length, "branch", "branches")}?`
          : `Fast-forward ${plan.base.fastForward?.branch}?`,
      );
    },
    askAboutMerges(branch) {
      if (!terminal.interactive) {
        throw refusal(
          `${branch} contains merge commits.`,
          "Keep them with --rebase-merges, or drop them with --flatten.",
        );
      }
      return select(`${branch} contains merge commits. Keep them?`, [
        { label: "Keep the merges", value: "keep" },
        { label: "Flatten the branch", value: "flatten" },
      ] as const);
    },
    showResult: (state) => terminal.show(resultView(state)),
    async confirmPush(pushes, despite) {
      const reason = `${listOf(despite)} may be broken`;
      if (despite.length > 0)
        terminal.warn(
          terminal.interactive
            ? `${reason}, as listed above.`
            : `Nothing was pushed, as ${reason}. To push all the same, run \`ai-rebase sync --push\` again, or use git.`,
        );
      terminal.show([...heading("To push"), ...pushes.flatMap((args) => pushLines(2, "", args))]);
      return terminal.interactive && confirm("Push now?", { byDefault: false });
    },
    confirmFix: terminal.interactive
      ? (branch, broken, lines) => {
          terminal.show([
            ...heading(`The base renamed or moved what ${branch} uses`),
            ...faultLines(broken.filter(({ cure }) => cure)),
            ...heading("Proposal"),
            ...editLines(lines),
          ]);
          return confirm("Make these edits?", { byDefault: false });
        }
      : undefined,
    async offerUndo(problem) {
      if (!terminal.interactive) return false;
      terminal.warn(problem);
      return confirm("Undo the sync?", { byDefault: false });
    },
    conflicts: terminal.interactive ? conflictUi(context) : undefined,
  };
}
