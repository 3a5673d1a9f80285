// A branch's last fixups, for different targets, become one change. Does each line find its way home?
import { placeholderFor } from "../corpus.js";
import { count, sum } from "../measures/counting.js";
import { judgeLines, recallAndPrecision, traceable } from "../measures/targeting.js";

/** `shareOut` starts with the fixups staged on the rest of the branch, and gives what went wrong. */
function sharingSet(shareOut) {
  return {
    list: "mixed",

    async judge(trial) {
      const { row, scratch } = trial;
      const branch = await scratch.changes(`${row.base}..${row.head}`);
      const targets = branch.filter(({ id }) => !(id in row.fixups));
      const corrections = branch.flatMap((commit) =>
        commit.id in row.fixups ? { ...commit, target: row.fixups[commit.id] } : [],
      );
      const lastTarget = targets.at(-1).id;
      const fixups = traceable(corrections, await scratch.netLines(lastTarget, row.head));

      const copies = await scratch.copyBranch(row);
      await scratch.git("reset", "--soft", copies.get(lastTarget));
      const failure = await shareOut(trial);
      if (failure) return { failure, labelled: fixups.length, verdicts: [] };

      const after = await scratch.changes();
      const judged = fixups.map((fixup) => ({ ...fixup, verdicts: judgeLines(fixup, targets, after) }));
      return {
        misses: judged.flatMap(describeStrays),
        labelled: fixups.length,
        verdicts: judged.flatMap(({ verdicts }) => verdicts),
      };
    },

    figures(outcomes) {
      const verdicts = outcomes.flatMap(({ verdicts }) => verdicts);
      const labelled = sum(outcomes, ({ labelled }) => labelled);
      return recallAndPrecision(verdicts, labelled);
    },
  };
}

function describeStrays({ id, target, verdicts }) {
  const [wrong, left] = ["wrong", "left"].map((kind) => count(verdicts, ({ verdict }) => verdict === kind));
  return wrong + left > 0
    ? `${wrong} wrong and ${left} left of ${verdicts.length} lines: ${id} belongs in ${target}`
    : [];
}

export const mixed = sharingSet(async ({ row, scratch, tool }) => {
  await scratch.git(
    "commit",
    "--allow-empty",
    "--author",
    await scratch.authorOf(row.head),
    "-m",
    placeholderFor(row.head),
  );
  return tool.rewrite(["main", "--no-reword"]);
});

async function absorbStaged({ row, scratch, tool }) {
  await scratch.git("config", "user.email", await scratch.git("log", "-1", "--format=%ae", row.head));
  return tool.absorb();
}

export const staged = { ...sharingSet(absorbStaged), takesPeer: true };
