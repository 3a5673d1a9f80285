import { asPlanned } from "../../branches/history.ts";
import type { Git } from "../../git/git.ts";
import { resolveCommit } from "../../git/refs.ts";
import { findBreakages } from "../../hunks/breakages.ts";
import { type HouseStyle, learnHouseStyle } from "../../messages/house-style.ts";
import type { Drop } from "../../plan/plan.ts";
import type { Advice, Advisor, FixupRequest } from "../advisor.ts";
import { findNamedTargets } from "./autosquash.ts";
import { findCancelling } from "./cancelling.ts";
import { findCorrections } from "./fixups.ts";
import { mendBreakages } from "./mending.ts";
import { placeLastCommit } from "./placer.ts";
import { suggestRestyling } from "./rewords.ts";

/** What needs no judgement: the folds that authors asked for, and the commits that cancel. `git` is the user's. */
export async function findCertainties(
  git: Git,
  { history, lines: readLines }: Pick<FixupRequest, "history" | "lines">,
) {
  const commits = asPlanned(history);
  const [lines, targets] = await Promise.all([
    readLines(),
    findNamedTargets(commits, (name) => resolveCommit(git, name)),
  ]);
  const named = new Map([...targets].map(([commit, target]) => [commits.indexOf(commit), commits.indexOf(target)]));
  const isSpokenFor = (set: readonly number[]) =>
    [...named].some(([fixup, target]) => set.includes(fixup) !== set.includes(target));
  const sets = findCancelling(lines).filter((set) => !isSpokenFor(set));
  const drops = sets.map(
    (set): Drop => ({
      kind: "drop",
      commits: set.map((position) => commits[position]?.id ?? ""),
      reason: "together they change nothing",
    }),
  );
  return { lines, commits, named, drops, dropped: new Set(sets.flat()) };
}

async function suggestCorrections(git: Git, request: FixupRequest): Promise<Advice> {
  if (request.staged)
    return placeLastCommit(await request.lines(), asPlanned(request.history), "staged", request.level);
  const { lines, commits, drops, ...findings } = await findCertainties(git, request);
  const { edits, ...rest } = await findCorrections(lines, commits, { ...findings, split: request.split });
  return { edits: [...drops, ...edits], ...rest };
}

async function suggestFixups(git: Git, request: FixupRequest): Promise<Advice> {
  const lines = await request.lines();
  const breakages = await findBreakages(lines.git, lines);
  return mendBreakages(await suggestCorrections(git, request), breakages, lines, asPlanned(request.history), request);
}

export function offlineAdvisor(git: Git, upstream: string | undefined, { rewords }: { rewords: boolean }): Advisor {
  let style: Promise<HouseStyle | undefined> | undefined;
  const learnStyle = () => {
    style ??= learnHouseStyle(git, upstream);
    return style;
  };
  return {
    name: "offline",
    async suggestFixups(request) {
      const advice = await suggestFixups(git, request);
      // Learnt while phase 1 is rehearsed. A failure surfaces when phase 2 asks for it.
      if (rewords) setImmediate(() => learnStyle().catch(() => {}));
      return advice;
    },
    suggestRewords: async (history) => suggestRestyling(history, await learnStyle()),
  };
}
