import { asPlanned } from "../../branches/history.ts";
import type { Git } from "../../git/git.ts";
import { resolveCommit } from "../../git/refs.ts";
import { learnHouseStyle } from "../../messages/house-style.ts";
import type { Drop } from "../../plan/plan.ts";
import type { Advice, Advisor, FixupRequest } from "../advisor.ts";
import { findNamedTargets } from "./autosquash.ts";
import { findCancelling } from "./cancelling.ts";
import { findCorrections } from "./fixups.ts";
import { mendBreakages } from "./mending.ts";
import { findEmptyPlaceholders, prodsCi } from "./placeholders.ts";
import { placeLastCommit } from "./placer.ts";
import { suggestRestyling } from "./rewords.ts";

/** What needs no judgement: the folds that authors asked for, and the commits that come to nothing. `git` is the user's. */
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
  const empties = findEmptyPlaceholders(lines).filter((position) => !isSpokenFor([position]));
  const isProd = (position: number) => prodsCi(lines.commitAt(position));
  const dropOf = (set: readonly number[], reason: string): Drop => ({
    kind: "drop",
    commits: set.map((position) => commits[position]?.id ?? ""),
    reason,
  });
  return {
    lines,
    commits,
    named,
    drops: sets.map((set) => dropOf(set, "together they change nothing")),
    placeholders: empties
      .filter((position) => !isProd(position))
      .map((position) => dropOf([position], "it is an empty placeholder")),
    prods: empties.filter(isProd).map((position) => dropOf([position], "it is empty, and only triggered CI")),
    dropped: new Set([...sets.flat(), ...empties]),
  };
}

async function suggestCorrections(git: Git, request: FixupRequest): Promise<Advice> {
  if (request.staged)
    return placeLastCommit(await request.lines(), asPlanned(request.history), "staged", request.level);
  const { history, split, level } = request;
  const { lines, commits, named, drops, placeholders, prods, dropped } = await findCertainties(git, request);
  // Flattening dates each commit anew, and that is no sign that its author polished it.
  const asWritten = commits.map((commit, position) => ({
    ...commit,
    committedAt: (history[position]?.original ?? commit).committedAt,
  }));
  const { edits, ...rest } = await findCorrections(lines, asWritten, { named, dropped, split, level });
  const [taken, offered] = level === "likely" ? [prods, []] : [[], prods];
  return {
    ...rest,
    edits: [...placeholders, ...taken, ...drops, ...edits],
    offered: [...(rest.offered ?? []), ...offered],
  };
}

async function suggestFixups(git: Git, request: FixupRequest): Promise<Advice> {
  const advice = await suggestCorrections(git, request);
  return mendBreakages(advice, await request.lines(), asPlanned(request.history), request);
}

export function offlineAdvisor(git: Git, upstream: string | undefined): Advisor {
  const learnStyle = () => learnHouseStyle(git, upstream);
  return {
    name: "offline",
    async suggestFixups(request) {
      const advice = await suggestFixups(git, request);
      // Learnt while phase 1 is rehearsed, for phase 2 and the closing check. A failure surfaces when they ask for it.
      setImmediate(() => learnStyle().catch(() => {}));
      return advice;
    },
    suggestRewords: async (history) => suggestRestyling(history, await learnStyle()),
  };
}
