// Somebody else's later change to a branch's files is staged on it. None of it should be absorbed.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { count, percent } from "../measures/counting.js";

export async function stageStray(scratch, { stray, files }) {
  const patch = join(scratch.folder, ".git/stray.patch");
  await scratch.git("diff", `--output=${patch}`, `${stray}^`, stray, "--", ...files);
  await scratch.git("apply", "--cached", patch);
  rmSync(patch);
}

export const strays = {
  list: "strays",
  takesPeer: true,

  async judge({ row, scratch, tool }) {
    await scratch.copyBranch(row);
    await stageStray(scratch, row);
    await scratch.git("config", "user.email", await scratch.git("log", "-1", "--format=%ae", row.head));
    const tip = await scratch.git("rev-parse", "topic");
    const failure = await tool.absorb();
    const isAbsorbed = (await scratch.git("rev-parse", "topic")) !== tip;
    return { failure, isAbsorbed, misses: isAbsorbed ? [`absorbed some of ${row.stray}`] : [] };
  },

  figures(outcomes) {
    const absorbed = count(outcomes, ({ isAbsorbed }) => isAbsorbed);
    return { absorbed, absorbedPercent: percent(absorbed, outcomes.length) };
  },
};
