import { execFileSync } from "node:child_process";
import { existsSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { messyBranch } from "../support/histories.ts";
import { start, TOOL } from "../support/repo.ts";

/** `tool` in the script is the built command. */
function shell(repo, script) {
  const withTool = `set -o pipefail; node=$0 main=$1; tool() { "$node" "$main" "$@"; }; ${script}`;
  return start(["bash", "-c", withTool, ...TOOL], { cwd: repo.dir, env: repo.env }).done;
}

test.each([
  ["tool main --instruct --plan <(yes '# more')", 2, /over the limit of 16 MB/],
  ["tool main --instruct --plan /dev/zero", 2, /over the limit of 16 MB/],
  ["tool main --instruct --plan <(echo NO_CHANGES)", 0, /Nothing was changed/],
  ["mkfifo ../p; echo NO_CHANGES >../p & tool main --instruct --plan ../p", 0, /Nothing was changed/],
  ["mkfifo ../p; tool main --instruct --save-plan ../p", 1, /cannot be saved.*nothing is at its other end/],
  ["tool main --instruct --save-plan >(cat)", 0, /FIXUP:/],
  ["TMPDIR=$PWD/gone tool main --instruct", 2, /gone does not exist.*Set TMPDIR/],
  ["TMPDIR=$PWD/gone tool check main", 2, /gone does not exist.*Set TMPDIR/],
  ["tool hunks main | true", 0, /^\s*$/],
  ["ulimit -f 1; tool --help >../help", 1, /output could not be written/],
])("%s", async (script, code, pattern) => {
  expect(await shell(messyBranch().repo, script)).toMatchObject({ code, text: expect.stringMatching(pattern) });
});

test.skipIf(!existsSync("/dev/full")).each([
  ["tool hunks main --json >/dev/full", /output could not be written/],
  ["tool --version >/dev/full", /output could not be written/],
  ["tool main --instruct --save-plan /dev/full", /cannot be saved.*disk is full/],
])("%s fails", async (script, pattern) => {
  expect(await shell(messyBranch().repo, script)).toMatchObject({ code: 1, text: expect.stringMatching(pattern) });
});

test("--save-plan replaces an untracked file, but no tracked one", async () => {
  const { repo } = messyBranch();
  repo.commit("Add the notes", { "notes.txt": "mine\n" });
  repo.write({ "plan.txt": "old\n" });
  symlinkSync(repo.path("notes.txt"), repo.path("../link"));
  for (const name of ["notes.txt", "../link"])
    expect(await repo.json("main", "--yes", "--save-plan", name)).toMatchObject({
      code: 2,
      message: expect.stringContaining("git tracks"),
    });
  expect(repo.read("notes.txt")).toBe("mine\n");
  expect(await repo.json("main", "--instruct", "--save-plan", "plan.txt")).toMatchObject({ code: 0 });
  expect(repo.read("plan.txt")).toContain("FIXUP:");
});

test("a pipe in the place of a project's file is not read", async () => {
  const { repo } = messyBranch();
  execFileSync("mkfifo", [repo.path("Makefile")]);
  expect(await repo.json("main", "--yes")).toMatchObject({ code: 0, status: "applied" });
});
