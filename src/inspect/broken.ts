// Commits that use a name or a file that they do not have.
import type { Git } from "../git/git.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { findBreakages, type Lack } from "../hunks/breakages.ts";
import { groupBy } from "../runtime/collections.ts";
import { count, shortId } from "../runtime/words.ts";
import type { Problem } from "./contract.ts";
import type { Hints } from "./hints.ts";
import { conceal } from "./secrets.ts";

function describe({ missing: { kind, name, file, line }, remedy }: Lack, others: number, lines: BranchHunks): string {
  const place = `${file}:${line}${others > 0 ? `, like ${count(others, "other file")},` : ""}`;
  const fault = {
    name: `${place} uses ${name}, which this commit does not have`,
    file: `${place} imports ${name.replace(/^mod /, "")}, which this commit does not have`,
    unused: `${place} declares ${name} and does not use it, so it does not compile`,
  }[kind];
  if (!remedy) return `${fault}.`;
  const ending =
    remedy.hunks.length === 0
      ? "puts that right"
      : remedy.kind === "removes"
        ? "takes that out"
        : kind === "unused"
          ? "uses it"
          : "adds it";
  return `${fault}; ${shortId(lines.commitAt(remedy.position).id)} ${ending}.`;
}

/** Once for each name that a commit lacks. Its names share one hint, as the first plan would outdate the others. */
export async function findBroken(
  git: Git,
  lines: BranchHunks,
  hints: Hints,
  secrets: readonly string[],
  everyFile: boolean,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const [position, breakages] of groupBy(
    await findBreakages(git, lines, { everyFile }),
    (each) => each.position,
  )) {
    const move = hints.supply(
      position,
      breakages.flatMap(({ remedy }) => remedy?.hunks ?? []),
    );
    for (const [first, ...others] of groupBy(breakages, ({ missing }) => `${missing.kind} ${missing.name}`).values()) {
      if (!first) continue;
      const { missing, remedy } = first;
      const { file, line } = missing;
      // A token that has lost its quotes reads as a name.
      const name = await conceal(missing.name, secrets);
      const hint = remedy?.hunks.length
        ? move
        : remedy
          ? hints.fold(remedy.position, position)
          : hints.correct(position, file);
      const message = describe({ ...first, missing: { ...missing, name } }, others.length, lines);
      problems.push({ kind: "broken", commit: lines.commitAt(position).id, message, hint, file, line, name });
    }
  }
  return problems;
}
