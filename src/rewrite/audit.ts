import { Failure } from "../runtime/failure.ts";
import { shortId } from "../runtime/words.ts";
import type { Made } from "./replay.ts";
import type { Run } from "./steps.ts";

/** The first way in which `made` is not what the steps describe. `treesBefore` has each run's starting tree. */
function findDeviation(
  runs: readonly Run[],
  made: readonly Made[],
  treesBefore: ReadonlyMap<Run, string>,
): string | undefined {
  const planned = runs.flatMap((run) => run.steps).length;
  if (made.length !== planned) return `it has ${made.length} commits, not ${planned}`;
  const newEnds = new Map<string, string>();
  const results = made.values();
  for (const run of runs) {
    let parents = run.first.parents.map((id) => newEnds.get(id) ?? id);
    let tree = treesBefore.get(run);
    for (const { entry, message = entry.commit.message } of run.steps) {
      const { commit, plannedTree } = results.next().value ?? {};
      const name = shortId(entry.original.id);
      if (commit?.parents.join() !== parents.join()) return `${name} has other parents`;
      if (commit.message !== message) return `${name} has another message`;
      if (JSON.stringify(commit.author) !== JSON.stringify(entry.commit.author))
        return `${name} has another author or date`;
      if (commit.tree !== plannedTree) return `${name} has other files`;
      [parents, tree] = [[commit.id], commit.tree];
    }
    if (tree !== run.last.tree) return `the files differ at ${shortId(run.last.id)}`;
    newEnds.set(run.last.id, parents[0] ?? "");
  }
  return undefined;
}

export function notAsPlanned(deviation: string): Failure {
  return new Failure(
    `The rehearsed history is not what was planned: ${deviation}.`,
    "It was thrown away. Please report this as a bug.",
  );
}

/** The last check before a user is shown a history: it must be the plan, and nothing else. */
export function audit(runs: readonly Run[], made: readonly Made[], treesBefore: ReadonlyMap<Run, string>): void {
  const deviation = findDeviation(runs, made, treesBefore);
  if (deviation) throw notAsPlanned(deviation);
}
