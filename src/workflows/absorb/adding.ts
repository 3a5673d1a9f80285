// An absorb that only adds commits on top.

import { pushTargets } from "../../branches/push-target.ts";
import { isAncestor } from "../../git/commits.ts";
import type { RewriteOptions, TidyUi } from "../../pipeline/contract.ts";
import type { Prepared } from "../../pipeline/prepare.ts";
import { prepare } from "../../pipeline/prepare.ts";
import type { Session } from "../../store/session.ts";

/** New commits on top take nothing from anybody, so nothing that guards a rewrite applies, and no other branch moves. */
export async function prepareToAdd(session: Session, options: RewriteOptions, ui: TidyUi): Promise<Prepared> {
  const unguarded = { ...options, force: true, hooks: false };
  const prepared = await prepare(session, unguarded, ui, options.stack ? "take-below" : "freeze");
  const branch = { ...prepared.branch, tips: [prepared.branch.ref], children: [] };
  return { ...prepared, branch, options: { ...options, stack: false } };
}

/** A push still needs force if an earlier rewrite has not been pushed. */
export async function withoutNeedlessForce({ session: { repo }, branch }: Prepared, push: string[] | undefined) {
  const { refs, ref } = branch;
  const copies = pushTargets(repo.config, ref.name).flatMap((to) => refs.remote(`${to.remote}/${to.branch}`) ?? []);
  const areBehind = await Promise.all(copies.map(({ id }) => isAncestor(repo.git, id, ref.id)));
  return areBehind.includes(false) ? push : push?.filter((word) => !word.startsWith("--force"));
}
