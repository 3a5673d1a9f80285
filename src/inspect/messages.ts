// Subjects that would not pass review. What is only a matter of taste is left to tidy.

import { suggestRestyling } from "../advice/offline/rewords.ts";
import { untouchedHistory } from "../branches/history.ts";
import type { Git } from "../git/git.ts";
import { type HouseStyle, learnHouseStyle } from "../messages/house-style.ts";
import { editsOf } from "../plan/plan.ts";
import type { Problem, Range } from "./contract.ts";
import type { Hints } from "./hints.ts";

/** Past this, a subject of upstream's is an accident and sets no precedent. */
const WIDEST_PRECEDENT = 100;
const NO_HABIT = 0.5;

/** What upstream itself lets pass is no ground for a finding, however seldom it does. */
export function allowingPrecedents(style: HouseStyle): HouseStyle {
  const { subjects, capitalShare, lowerCaseShare, periodShare } = style;
  const widths = subjects.map(({ length }) => length).filter((width) => width <= WIDEST_PRECEDENT);
  return {
    ...style,
    subjectWidth: Math.max(style.subjectWidth, ...widths),
    capitalShare: lowerCaseShare > 0 ? NO_HABIT : capitalShare,
    lowerCaseShare: capitalShare > 0 ? NO_HABIT : lowerCaseShare,
    periodShare: Number.isInteger(periodShare) ? periodShare : NO_HABIT,
  };
}

export async function findWeakMessages(git: Git, { commits, upstream }: Range, hints: Hints): Promise<Problem[]> {
  const style = await learnHouseStyle(git, upstream?.id);
  const { edits, skipped } = suggestRestyling(untouchedHistory(commits), style && allowingPrecedents(style));
  return commits.flatMap(({ id }, position): Problem[] => {
    const fault = skipped.find(({ commit }) => commit === id)?.reason.replace(/^needs [^:]*: /, "");
    const reason = fault ?? editsOf(edits, "reword").find(({ commit }) => commit === id)?.reason;
    if (!reason) return [];
    const hint = fault ? hints.reword(position) : `Restyle it with \`${hints.tidy(position)}\`.`;
    return [{ kind: "message", commit: id, message: `${reason.replace(/^./, (first) => first.toUpperCase())}.`, hint }];
  });
}
