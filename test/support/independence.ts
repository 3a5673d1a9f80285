import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { readOtherFiles, readSideDiffs } from "../../src/conflicts/independence/other-files.ts";
import { Git } from "../../src/git/git.ts";
import { readConflict } from "./conflicts.ts";
import { sandbox } from "./repo.ts";

/** Each "«ancestor¦first¦second»" gives its part to one version. */
const versionOf = (text, index) => text.replace(/«(.*?)»/gs, (_, parts) => parts.split("¦")[index]);

/** A repository with the three versions of the files as the branches v0, v1 and v2. */
function repositoryOf(files) {
  const folder = sandbox();
  const commits = [0, 1, 2].flatMap((index) => [
    `commit refs/heads/v${index}\ncommitter A <a@example.com> 1 +0000\ndata 0\n`,
    ...Object.entries(files)
      .filter(([, text]) => versionOf(text, index) !== "")
      .map(([path, text]) => `M 100644 inline ${path}\ndata <<END\n${versionOf(text, index)}END\n`),
  ]);
  execFileSync("git", ["init", "-q"], { cwd: folder });
  execFileSync("git", ["fast-import", "--quiet"], { cwd: folder, input: commits.join("") });
  return new Git(folder);
}

/** What becomes of the conflict in the first file, with either side as the base. */
async function verdicts(files) {
  const [[path, text], ...others] = Object.entries(files);
  const git = others.length > 0 && repositoryOf(files);
  const found = [];
  for (const order of [
    [0, 1, 2],
    [0, 2, 1],
  ]) {
    const named = (values) => ({ ancestor: values[0], onto: values[1], replayed: values[2] });
    const texts = order.map((index) => versionOf(text, index));
    const conflict = await readConflict(path, texts);
    expect(conflict.hunks).not.toEqual([]);
    const diffs = git && (await readSideDiffs(git, named(order.map((index) => `v${index}`))));
    const otherFiles = git
      ? await readOtherFiles(git, diffs, path, named(texts.map((each) => Buffer.from(each))))
      : undefined;
    if ((await conflict.applySafeRules(otherFiles)).size === conflict.hunks.length) found.push("merged");
    else found.push((await conflict.proposeMerges(conflict.hunks)).size > 0 ? "proposed" : "left");
  }
  return found;
}

export const FAR = "\n\n\n\n";
export const GO = "package a\n\n";

/** Each row has the files, and may have a replacement in the first that makes the sides independent. */
export function describeKinds(kinds) {
  describe.each(Object.entries(kinds))("%s", (_, rows) => {
    test.each(rows)("is proposed: %j", async (files) => {
      expect(await verdicts(files)).toEqual(["proposed", "proposed"]);
    });

    test.each(rows.filter((row) => row.length > 1))("%j is merged once %j is %j", async (files, harmful, harmless) => {
      const [[path, text]] = Object.entries(files);
      expect(await verdicts({ ...files, [path]: text.replaceAll(harmful, harmless) })).toEqual(["merged", "merged"]);
    });
  });
}
