import type { History } from "../branches/history.ts";
import { isMerge } from "../git/commits.ts";
import type { Rehearsal } from "../rewrite/rehearse.ts";
import { unchanged } from "../rewrite/rehearse.ts";
import type { Prepared } from "./prepare.ts";

/** Takes the merges out in the scratch repository, and shows what that gives. */
export async function rehearseFlattening(
  { session, scratch, mailmap, ui }: Prepared,
  before: History,
): Promise<Rehearsal> {
  const commits = before.map(({ commit }) => commit);
  const { flatten } = await import("../flatten/flatten.ts");
  const { history, tip } = await session.reporter.during("Flattening", () => flatten(scratch, commits, mailmap));
  ui.showFlattening(before, history);
  const flattened = commits.filter(isMerge).map(({ id }) => id);
  return { ...unchanged(history), flattened, ends: new Map([[commits.at(-1)?.id ?? "", tip]]) };
}
