// Where the user is on the screen. The plan itself is the editor's.

import type { Hunk } from "../../hunks/hunk.ts";
import { shortId } from "../../runtime/words.ts";
import type { Selection } from "../../workflows/edit/changes.ts";
import type { Notice } from "../../workflows/edit/edit.ts";
import type { Attempt, PlanEditor, Refused } from "../../workflows/edit/plan-editor.ts";
import { diffAt, diffOfHunks, type Piece, type PlannedDiff } from "../../workflows/edit/planned-diff.ts";
import type { Row } from "../../workflows/edit/rows.ts";
import type { PlannedCommit, SolvedPlan } from "../../workflows/edit/solved-plan.ts";
import type { TextField } from "./text-field.ts";

export interface HunksMode {
  name: "hunks";
  /** What Enter does. */
  verb: "move" | "split";
  byLine: boolean;
  /** Only the files are shown, and keys act on whole ones. */
  isFileList: boolean;
  diff: PlannedDiff;
  at: number;
  marked: Set<Piece>;
}

export interface TargetMode {
  name: "target";
  selection: Selection;
  /** Such as "77c01de" or "3 hunks". */
  what: string;
  verb: "fold" | "move";
  /** Indexes the rows. */
  at: number;
  /** What that target would give, once it is known. */
  preview: Attempt | undefined;
  back: Mode;
}

export interface SubjectMode {
  name: "subject";
  id: string;
  field: TextField;
  /** The plan that has the commit. For a split it is not accepted until the commit has a subject. */
  solved: SolvedPlan;
  back: Mode;
}

/** Another way to go, where the lines forbid what was asked. */
export interface WayOut {
  key: string;
  label: string;
  solved: SolvedPlan;
}

export interface RefusedMode {
  name: "refused";
  refused: Refused;
  step: string;
  ways: WayOut[];
  back: Mode;
}

export type Mode =
  { name: "series" } | { name: "help"; back: Mode } | HunksMode | TargetMode | SubjectMode | RefusedMode;

export const SERIES: Mode = { name: "series" };

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

export class ScreenState {
  readonly editor: PlanEditor;
  mode: Mode = SERIES;
  /** Indexes the rows. */
  at = 0;
  /** The first row of each pane that is in view. Without one, the diff follows its cursor. */
  seriesTop = 0;
  diffTop = 0;
  followsCursor = true;
  /** It lasts until the next key. */
  notice: Notice | undefined;
  /** A plan from the editor that could not be taken, so that it can be corrected. */
  unfinishedText: Buffer | undefined;
  /** What taking each offer would break, by its row's key, for those that have been tried on this plan. */
  trials: { solved: SolvedPlan; breakages: Map<string, string | undefined> } | undefined;
  private readonly diffs = new WeakMap<Row | PlannedCommit, PlannedDiff>();

  constructor(editor: PlanEditor) {
    this.editor = editor;
  }

  get row(): Row | undefined {
    return this.editor.rows[this.at];
  }

  /** The commit of the result that a row is, or is listed under. */
  commitOf(row: Row | undefined): PlannedCommit | undefined {
    if (row?.kind === "commit") return row.commit;
    const { commits } = this.editor.solved;
    if (row?.kind === "offer") return commits.find(({ id }) => id === row.id);
    return row?.kind === "moved" ? commits.find(({ place }) => place === row.place) : undefined;
  }

  diffOfCommit(solved: SolvedPlan, commit: PlannedCommit): PlannedDiff {
    const diff = this.diffs.get(commit) ?? diffAt(solved, commit.place);
    this.diffs.set(commit, diff);
    return diff;
  }

  diffOf(row: Row, byLine = false): PlannedDiff {
    const { solved } = this.editor;
    if (byLine)
      return row.kind === "commit" ? diffAt(solved, row.commit.place, true) : diffOfHunks(solved, row.hunks, true);
    if (row.kind === "commit") return this.diffOfCommit(solved, row.commit);
    const diff = this.diffs.get(row) ?? diffOfHunks(solved, row.hunks);
    this.diffs.set(row, diff);
    return diff;
  }

  brokenBy(offer: Row): string | undefined {
    return this.trials?.solved === this.editor.solved ? this.trials.breakages.get(offer.key) : undefined;
  }

  isStaged(id: string): boolean {
    const { staged, history } = this.editor.solved.outline;
    return staged && history.at(-1)?.original.id === id;
  }

  nameOf(id: string): string {
    return this.isStaged(id) ? "staged" : shortId(id);
  }

  /** The commit of the result that has a hunk now. */
  holderOf(hunk: Hunk): string {
    const { series, placement } = this.editor.solved.assignment;
    return placement.of(hunk) === series.end ? "the work tree" : this.nameOf(series.idAt(placement.of(hunk)));
  }

  enter(mode: Mode): void {
    this.mode = mode;
    this.diffTop = 0;
    this.followsCursor = true;
  }

  /** Goes to the first of these rows that there is, or stays about where it was. */
  select(...keys: (string | undefined)[]): void {
    const { rows } = this.editor;
    const found = keys.map((key) => rows.findIndex((row) => row.key === key)).find((at) => at >= 0);
    this.at = found ?? clamp(this.at, 0, Math.max(0, rows.length - 1));
    this.enter(SERIES);
  }

  say(text: string): void {
    this.notice = { text, isWarning: false };
  }

  warn(text: string): void {
    this.notice = { text, isWarning: true };
  }
}
