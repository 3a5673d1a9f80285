import { timeOf } from "../../publish/backups.ts";
import { describeKeptWork, type KeptWork } from "../../publish/kept-work.ts";
import type { Reversal } from "../../publish/restore.ts";
import { count, shortId } from "../../runtime/words.ts";
import type { BranchPreview, CommitList, RunName, UndoStep } from "../../workflows/undo/preview.ts";
import { clipped, type Line, prose, styled } from "../text.ts";
import { commitSpans } from "./commit.ts";
import { localTime } from "./log.ts";

export function reversalLines(reversals: readonly Reversal[]): Line[] {
  return reversals.map(({ branch, from, to }) =>
    prose(2, styled("bold", branch), `: ${from ? shortId(from) : "deleted"} -> ${shortId(to)}`),
  );
}

export function reversalsJson(reversals: readonly Reversal[]): object[] {
  return reversals.map(({ branch, from, to }) => ({ name: branch, from: from ?? null, to }));
}

function sideLines(label: string, { total, newest }: CommitList): Line[] {
  const older = total - newest.length;
  const rows = [
    ...(older > 0 ? [[styled("dim", `${count(older, "older commit")}, then`)]] : []),
    ...newest.map(commitSpans),
  ];
  return rows.map((spans, row) => clipped(4, styled("dim", (row === 0 ? label : "").padEnd(7)), ...spans));
}

export function stepView(
  verb: "Undo" | "Redo",
  { id, command }: RunName,
  branches: readonly BranchPreview[],
  keptWork: readonly KeptWork[],
): Line[] {
  const effect = verb === "Redo" ? "moves:" : branches.length > 0 ? "puts back:" : "puts back your checkout.";
  return [
    prose(0, `${verb}ing the ${command} of ${localTime(timeOf(id))} ${effect}`),
    ...branches.flatMap((branch) => [
      ...reversalLines([branch]),
      ...sideLines("loses", branch.leaving),
      ...sideLines("gets", branch.arriving),
    ]),
    ...(command === "absorb" && verb === "Undo" && !keptWork.some(({ kind }) => kind === "commits")
      ? [prose(0, "What it absorbed becomes uncommitted work again.")]
      : []),
    ...keptWork.map(describeKeptWork).map(({ what, where }) => prose(0, `Your ${what} will be kept ${where}.`)),
  ];
}

export function stepJson({ status, run, reversals, keptWork }: UndoStep, done: "undone" | "redone"): object {
  const isListed = status === "moved" || status === "previewed";
  return {
    status: status === "previewed" ? "dry_run" : isListed ? done : "unchanged",
    id: run?.id ?? null,
    command: run?.command ?? null,
    branches: reversalsJson(isListed ? reversals : []),
    kept: keptWorkJson(isListed ? keptWork : []),
  };
}

export function keptWorkJson(keptWork: readonly KeptWork[]): object[] {
  return keptWork.map((item) => ({
    kind: item.kind,
    place: item.place,
    ...(item.kind === "commits" ? { branch: item.branch } : { files: item.paths }),
  }));
}
