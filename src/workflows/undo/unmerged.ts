import type { Git } from "../../git/git.ts";
import { headBranch } from "../../git/refs.ts";
import { listUnmerged } from "../../git/staging.ts";
import type { Rollback } from "../../publish/restore.ts";
import { refusal } from "../../runtime/failure.ts";
import { listOf } from "../../runtime/words.ts";

/** Git can neither switch nor stash over conflicts. Gives the plan back unless it needs one of those. */
export async function refuseUnmerged(git: Git, plan: Rollback): Promise<Rollback> {
  const changing = plan.reversals.filter(({ changesFiles }) => changesFiles);
  const paths = changing.length > 0 ? (await listUnmerged(git)).map(({ path }) => path) : [];
  if (paths.length === 0) return plan;
  const current = await headBranch(git);
  if (!changing.some(({ branch }) => branch === current)) return plan;
  throw refusal(
    `There are unresolved conflicts in ${listOf(paths)}.`,
    "Resolve them and `git add` them, then run the command again.",
  );
}
