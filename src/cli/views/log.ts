import { count, shortId } from "../../runtime/words.ts";
import type { LoggedRun } from "../../workflows/undo/log.ts";
import { type Line, prose, styled } from "../text.ts";

const MOST_RUNS = 20;

/** On the user's clock, such as "2026-01-31 14:05:09". */
export function localTime(time: Date | undefined): string {
  if (!time) return "an unknown time";
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 19).replace("T", " ");
}

export function logView(runs: readonly LoggedRun[]): Line[] {
  if (runs.length === 0) return [prose(0, "No run can be undone or redone.")];
  const nextToUndo = runs.find(({ undone }) => !undone);
  const nextToRedo = runs.findLast(({ undone }) => undone);
  const remarkOn = (run: LoggedRun) =>
    [
      run.undone && "undone",
      run.unfinished && "unfinished",
      run === nextToUndo && "next to undo",
      run === nextToRedo && "next to redo",
    ]
      .filter(Boolean)
      .join(", ");
  return [
    ...runs
      .slice(0, MOST_RUNS)
      .flatMap((run) => [
        prose(0, `${localTime(run.time)}  `, styled("bold", run.command.padEnd(9)), styled("cyan", remarkOn(run))),
        ...run.branches.map(({ name, from, to }) =>
          prose(2, `${name}: `, from === to ? "not moved" : styled("yellow", `${shortId(from)} -> ${shortId(to)}`)),
        ),
      ]),
    ...(runs.length > MOST_RUNS
      ? [prose(0, `And ${count(runs.length - MOST_RUNS, "older run")}, which --json lists.`)]
      : []),
  ];
}
