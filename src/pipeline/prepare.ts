import { type Branch, type Reach, readBranch } from "../branches/branch.ts";
import { findForeign, findProtected } from "../branches/protection.ts";
import { readCommitter } from "../git/identity.ts";
import { type Mailmap, readMailmap } from "../git/mailmap.ts";
import { refuseDuringOperation } from "../git/operations.ts";
import type { Repository } from "../git/repository.ts";
import { createScratch, type Scratch } from "../git/scratch.ts";
import { askPreRebaseHook } from "../publish/notify.ts";
import { recoverOrRefuse } from "../publish/recover.ts";
import { refuseUnfinishedRun, refuseUnfinishedSync } from "../publish/unfinished.ts";
import type { Failure } from "../runtime/failure.ts";
import type { Session } from "../store/session.ts";
import type { RewriteOptions, TidyUi } from "./contract.ts";

export interface Prepared {
  session: Session;
  scratch: Scratch;
  branch: Branch;
  mailmap: Mailmap;
  options: RewriteOptions;
  ui: TidyUi;
}

async function findObjection(repo: Repository, { refs, commits, tips, frozen }: Branch): Promise<Failure | undefined> {
  const own = commits.filter(({ id }) => !frozen.has(id));
  let objection = await findProtected(repo, refs, own);
  let start = 0;
  for (const tip of tips) {
    const end = own.findIndex(({ id }) => id === tip.id) + 1;
    objection ??= await findForeign(repo, refs, tip, own.slice(start, end));
    start = Math.max(start, end);
  }
  return objection;
}

/** Everything that can refuse does so here, before any advisor is asked. */
export async function prepare(
  session: Session,
  options: RewriteOptions,
  ui: TidyUi,
  stack: Reach["stack"],
): Promise<Prepared> {
  const { repo, reporter, tempDir } = session;
  refuseUnfinishedSync(repo);
  await refuseDuringOperation(repo);
  if (options.readOnly) refuseUnfinishedRun(repo);
  else await recoverOrRefuse(session);
  const [branch, committer] = await Promise.all([readBranch(repo, { ...options, stack }), readCommitter(repo.git)]);
  const [objection, mailmap] = await Promise.all([
    options.force ? undefined : findObjection(repo, branch),
    readMailmap(repo.git, [committer, ...branch.commits.map(({ author }) => author)]),
  ]);
  ui.showBranch(branch);
  if (objection && !options.preview) throw objection;
  if (objection) reporter.warn(`${objection.message} Applying it needs --force.`);
  if (options.hooks && !options.preview && branch.commits.length > 0) {
    await askPreRebaseHook(repo, [branch.upstream?.name ?? "--root"]);
  }
  return { session, scratch: createScratch(repo, tempDir, committer), branch, mailmap, options, ui };
}
