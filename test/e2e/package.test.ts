import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { copyProject } from "../support/docker.ts";
import { messyBranch } from "../support/histories.ts";
import { expectBothCommandsWork, npm } from "../support/install.ts";
import { PROJECT, sandbox, start } from "../support/repo.ts";

test("the packed files work with the declared dependencies alone", async () => {
  const root = sandbox();
  const [source, installed] = [join(root, "source"), join(root, "lib/node_modules/ai-rebase")];
  // This is already built, and npm would build it again.
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(PROJECT, "package.json"), "utf8"));
  copyProject(source);
  cpSync(join(PROJECT, "dist"), join(source, "dist"), { recursive: true });
  writeFileSync(join(source, "package.json"), JSON.stringify(manifest));
  await npm(source, "pack", "--pack-destination", root);
  for (const folder of [installed, join(root, "bin")]) mkdirSync(folder, { recursive: true });
  execFileSync("tar", [
    "-xzf",
    join(root, `ai-rebase-${manifest.version}.tgz`),
    "--strip-components=1",
    "-C",
    installed,
  ]);
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(join(installed, "node_modules", name, ".."), { recursive: true });
    symlinkSync(join(PROJECT, "node_modules", name), join(installed, "node_modules", name));
  }
  for (const [name, file] of Object.entries(manifest.bin)) symlinkSync(join(installed, file), join(root, "bin", name));
  await expectBothCommandsWork(join(root, "bin"));
});

test("ai-rebase.sh with no engine and no Node.js, says what to install", async () => {
  const { repo } = messyBranch();
  mkdirSync(repo.path("../bin"));
  for (const name of ["bash", "git", "dirname", "tr", "sed"])
    symlinkSync(execFileSync("which", [name]).toString().trim(), repo.path(`../bin/${name}`));
  const result = await start([copyProject(join(repo.root, "tool"))], {
    cwd: repo.dir,
    env: { ...repo.env, PATH: repo.path("../bin") },
  }).done;
  expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(/Install Node.js.*Docker/) });
});

test("bash completion offers flags and branches, and runs nothing in a branch's name", async () => {
  const { repo } = messyBranch();
  repo.git("branch", "ma$(>ran)");
  repo.write({ "../completion.bash": (await repo.run("completion", "bash")).stdout });
  const complete = (...words) =>
    execFileSync(
      "bash",
      [
        "-c",
        '. ../completion.bash; COMP_WORDS=(ai-rebase "$@"); COMP_CWORD=$#; _ai_rebase; declare -p COMPREPLY',
        "bash",
        ...words,
      ],
      { cwd: repo.dir, env: repo.env },
    )
      .toString()
      .match(/(?<==").*?(?=")/g);
  expect([
    complete("absorb", "--in"),
    complete("hunks", "--ne"),
    complete("help", "hu"),
    complete("--fold", "l"),
  ]).toEqual([["--instruct", "--into"], ["--net"], ["hunks"], ["likely"]]);
  expect([complete("--ins"), complete("sync", "--c"), complete("mai"), complete("ma").length, repo.has("ran")]).toEqual(
    [["--instruct"], ["--check", "--continue"], ["main"], 2, false],
  );
});
