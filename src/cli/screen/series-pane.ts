// The left side: the series that the plan gives.

import { placeOf } from "../../hunks/patch.ts";
import { editsOf } from "../../plan/plan.ts";
import { unique } from "../../runtime/collections.ts";
import { listOf } from "../../runtime/words.ts";
import type { CommitRow, OfferRow, Row } from "../../workflows/edit/rows.ts";
import { type Cell, look, type Part } from "./paint.ts";
import { clamp, type ScreenState } from "./state.ts";
import { faultsOf, strengthOf } from "./wording.ts";

/** The rows that stay in view beyond the cursor. */
const MARGIN = 2;

/** The branches of a stack, by the commit that each will end on. */
function branchEnds({ editor: { solved, setup } }: ScreenState): Map<string, string> {
  const { tips, commits } = setup.branch;
  const anchorOf = (place: number) => solved.assignment.series.at(place).anchor;
  return new Map(
    (tips.length > 1 ? tips : []).map(({ id, name }) => {
      const position = commits.findIndex((commit) => commit.id === id);
      return [solved.commits.findLast(({ place }) => anchorOf(place) <= position)?.id ?? "", name];
    }),
  );
}

function commitCell(state: ScreenState, { id, subject, commit }: CommitRow, branch: string | undefined): Cell {
  const { solved, setup } = state.editor;
  if (state.isStaged(id)) return { parts: ["  ", look("cyan", "staged"), "  what stays staged"] };
  const faults = faultsOf(state, commit);
  const [worst] = faults.toSorted((a, b) => Number(b.look === "red") - Number(a.look === "red"));
  const isReworded = editsOf(solved.plan, "reword").some((edit) => edit.commit === id);
  const taken = state.editor.isBrief ? solved.outcome.handovers.filter(({ to }) => to === commit.place).length : 0;
  const parent = setup.rules.frozen.get(id);
  const tag = parent ?? (isReworded ? "reworded" : commit.isRemainder ? "rest" : undefined);
  return {
    parts: [
      worst ? look(worst.look ?? "yellow", "! ") : "  ",
      look("yellow", state.nameOf(id).padEnd(7)),
      " ",
      ...(taken > 0 ? [look("green", `+${taken} `)] : []),
      ...(branch ? [look("cyan", `(${branch}) `)] : []),
      parent ? look("dim", subject) : subject,
    ],
    right: worst
      ? [look(worst.look ?? "yellow", unique(faults.map((fault) => fault.tag)).join("; "))]
      : tag
        ? [look("dim", tag)]
        : [],
  };
}

function describeOffer(state: ScreenState, { offer, target, hunks }: OfferRow): Part[] {
  if (offer.kind === "drop") return [`drop ${listOf(offer.commits.map((id) => state.nameOf(id)))}`];
  if (!target) return [`uncommit ${listOf(unique(hunks.map(({ diff }) => diff.path)))}`];
  const [first] = offer.kind === "move" ? hunks : [];
  const more = hunks.length > 1 ? ` and ${hunks.length - 1} more` : "";
  // Two offers can have the same target and size, but not the same first hunk.
  const what = first ? `: ${placeOf(first).replace(/.*\//, "")}${more}` : ` ${target.subject}`;
  return ["into ", look("yellow", state.nameOf(target.id)), what];
}

function cellOf(state: ScreenState, row: Row, ends: ReadonlyMap<string, string>): Cell {
  if (row.kind === "commit") return commitCell(state, row, ends.get(row.id));
  if (row.kind === "offer")
    return {
      parts: [look("cyan", "    ? "), ...describeOffer(state, row)],
      right: [state.brokenBy(row) ? look("red", "breaks") : look("cyan", strengthOf(row.offer))],
    };
  const name = state.nameOf(row.id);
  if (row.kind === "dropped")
    return { parts: [look("red", "- "), look("dim", `${name} ${row.subject}`)], right: [look("red", "dropped")] };
  const files = listOf(unique(row.hunks.map(({ diff }) => diff.path.replace(/.*\//, ""))), 2);
  const text = look("dim", row.isWhole && !state.isStaged(row.id) ? `${name} ${row.subject}` : `${name}: ${files}`);
  if (row.kind === "uncommitted") return { parts: [look("red", "x "), text], right: [look("red", "uncommitted")] };
  return {
    parts: [look("green", "    + "), text],
    right: row.isByHand ? [] : [look("green", row.isTaken ? "taken" : "sure")],
  };
}

export function seriesPane(state: ScreenState, height: number): Cell[] {
  const { rows } = state.editor;
  const mode = state.mode.name === "refused" ? state.mode.back : state.mode;
  const at = mode.name === "target" ? mode.at : state.at;
  const margin = height > 4 * MARGIN ? MARGIN : 0;
  const top = clamp(
    clamp(state.seriesTop, at + margin + 1 - height, at - margin),
    0,
    Math.max(0, rows.length - height),
  );
  state.seriesTop = top;
  if (rows.length === 0) return [{ parts: [look("dim", "  No commit is left.")] }];
  const ends = branchEnds(state);
  return rows.slice(top, top + height).map((row, index) => {
    const cell = cellOf(state, row, ends);
    const isSelected = top + index === at;
    const isSource = mode.name === "target" && top + index === state.at;
    return { ...cell, parts: [isSelected ? ">" : isSource ? look("cyan", "*") : " ", ...cell.parts], isSelected };
  });
}
