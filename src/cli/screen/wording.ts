// What the screen says of a commit, a refusal and a plan.

import { placeOf } from "../../hunks/patch.ts";
import { BY_HAND } from "../../pipeline/plan-operations.ts";
import { editsOf } from "../../plan/plan.ts";
import { describeBreakage } from "../../rewrite/breakage.ts";
import { count } from "../../runtime/words.ts";
import type { Refused } from "../../workflows/edit/plan-editor.ts";
import type { Offer, Row } from "../../workflows/edit/rows.ts";
import type { PlannedCommit, SolvedPlan } from "../../workflows/edit/solved-plan.ts";
import type { Look } from "./paint.ts";
import type { ScreenState } from "./state.ts";

export interface Remark {
  text: string;
  look: Look | undefined;
}

export interface Fault extends Remark {
  /** For the commit's row. */
  tag: string;
  isError: boolean;
}

function sentence(text: string): string {
  const [first = ""] = text.split("\n", 1);
  return first.replace(/^[a-z](?=[a-z]*\s)/, (letter) => letter.toUpperCase()).replace(/[.:]?$/, ".");
}

/** What the solver saw at once, and what `check` has found. */
export function faultsOf(state: ScreenState, commit: PlannedCommit): Fault[] {
  const checked = state.editor.checker.findingsOn(commit);
  const isBlocking = checked.some(({ kind, level }) => kind === "broken" && level === "error");
  const broken = commit.breakages.map((breakage): Fault => {
    const { missing } = breakage;
    const tag = missing ? `${missing.kind === "unused" ? "unused" : "lacks"} ${missing.name}` : "syntax";
    return { tag, text: describeBreakage(state.nameOf(commit.id), breakage), look: "red", isError: isBlocking };
  });
  const findings = checked.filter(({ kind }) => kind !== "broken" || broken.length === 0);
  return [
    ...broken,
    ...findings.map(({ kind, name, level, message }): Fault => {
      const isError = level === "error";
      return { tag: name ? `lacks ${name}` : kind, text: message, look: isError ? "red" : "yellow", isError };
    }),
    ...(commit.reminder
      ? [{ tag: "stale?", text: `${commit.reminder} R edits it.`, look: "yellow" as const, isError: false }]
      : []),
  ];
}

/** The first thing that `next` breaks, and the plan on the screen does not. */
export function newBreakage(state: ScreenState, next: SolvedPlan): string | undefined {
  const describe = ({ commits }: SolvedPlan) =>
    commits.flatMap(({ id, breakages }) =>
      breakages.map((each) => ({
        key: [id, each.file, each.missing?.name].join(),
        text: describeBreakage(state.nameOf(id), each),
      })),
    );
  const known = new Set(describe(state.editor.solved).map(({ key }) => key));
  return describe(next).find(({ key }) => !known.has(key))?.text;
}

export function describeRefusal(state: ScreenState, { reason, refusal }: Refused): string {
  if (refusal?.kind === "merge" && state.editor.setup.merges === "can be flattened")
    return "Not possible: a merge is in the way. M takes the merges out.";
  if (!refusal?.cause) return `Not possible: ${reason}.`;
  const { hunk, need, name } = refusal.cause;
  const [user, needed] = [hunk, need].map((each) => `${placeOf(each)} in ${state.holderOf(each)}`);
  return `Not possible: ${user} needs ${name ? `${name} from ` : ""}${needed}, and cannot come before it.`;
}

function commitRemarks(state: ScreenState, commit: PlannedCommit): Remark[] {
  const { solved, setup } = state.editor;
  const reword = editsOf(solved.plan, "reword").find((edit) => edit.commit === commit.id);
  const old = solved.outline.history.find(({ original }) => original.id === commit.id)?.commit.subject;
  const why = reword?.reason && reword.reason !== BY_HAND ? ` ${sentence(reword.reason)}` : "";
  const parent = setup.rules.frozen.get(commit.id);
  const notes = [
    state.isStaged(commit.id) && "These hunks stay staged. m moves some into a commit, and f all.",
    parent && `This is a commit of ${parent}, which only --stack changes.`,
    reword && `Was "${old}".${why} Space puts that back.`,
    commit.isRemainder &&
      !reword &&
      !commit.reminder &&
      !state.isStaged(commit.id) &&
      "Some of its hunks have left, so see that its message still fits.",
    ...setup.notes.filter((note) => note.commit === commit.id).map(({ text }) => sentence(text)),
  ];
  return [...faultsOf(state, commit), ...notes.flatMap((text) => (text ? { text, look: undefined } : []))];
}

export function strengthOf({ likelihood = 1 }: Pick<Offer, "likelihood">): "likely" | "guess" {
  return likelihood >= 0.5 ? "likely" : "guess";
}

export function remarksOn(state: ScreenState, row: Row): Remark[] {
  if (row.kind === "commit") return commitRemarks(state, row.commit);
  const plain = (text: string) => [{ text: text.trim(), look: undefined }];
  if (row.kind === "offer") {
    const broken = state.brokenBy(row);
    if (broken) return [{ text: `If you take this, ${broken}`, look: "red" }];
    const { likelihood, reason } = row.offer;
    const odds = likelihood === undefined ? "" : ` (${Math.round(likelihood * 100)}%)`;
    const kind = strengthOf(row.offer) === "likely" ? "Suggested" : "Only a guess";
    const home = row.offer.kind === "move" && row.target ? ` It would go into "${row.target.subject}".` : "";
    return plain(`${kind}${odds}, and not in the plan: ${reason.replace(/\.$/, "")}. Space takes it.${home}`);
  }
  if (row.kind === "dropped") return plain(`Dropped: ${row.reason}. Space puts it back.`);
  const why = row.isByHand ? "" : sentence(row.reason);
  const fate = row.kind === "uncommitted" ? "This leaves the history, and stays in your files." : why;
  return plain(`${fate} Space puts it back in ${state.nameOf(row.id)}, and f takes it elsewhere.`);
}

/** What `check` would say of the result. */
export function verdictOf(state: ScreenState): Remark {
  const { solved, checker } = state.editor;
  if (checker.latest?.solved !== solved) return { text: "checking…", look: "dim" };
  if (checker.latest.failure) return { text: "cannot be checked", look: "red" };
  const faults = solved.commits.flatMap((commit) => faultsOf(state, commit));
  const errors = faults.filter(({ isError }) => isError).length;
  if (errors > 0) return { text: `not ready: ${errors} to fix`, look: "red" };
  const stale = solved.commits.filter(({ reminder }) => reminder).length;
  if (stale > 0) return { text: `${count(stale, "message needs", "messages need")} a look`, look: "yellow" };
  if (faults.length > 0) return { text: `ready, but for ${count(faults.length, "warning")}`, look: "yellow" };
  return { text: "ready", look: "green" };
}
