import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { lines, PROJECT, Repo, start, TOOL } from "../support/repo.ts";

const kinds = ({ findings }) => findings.map(({ kind }) => kind);
const shell = (repo, script, env = {}) =>
  start(["bash", "-ec", script], { cwd: repo.dir, env: { ...repo.env, ...env } }).done;
const commandIn = ({ hint }) => /`(.*?)`/.exec(hint)[1];

function withTool() {
  const repo = Repo.create();
  repo.script("../bin/ai-rebase", `exec ${TOOL.map((word) => `'${word}'`).join(" ")} "$@"`);
  repo.env.PATH = `${repo.path("../bin")}:${repo.env.PATH}`;
  return repo;
}

function feature(files = {}) {
  const repo = withTool();
  repo.commit("Add the page parser", { "page.txt": lines(9), ...files });
  return repo;
}

test("a warning passes without the words of a clean branch, and stops a strict check or action", async () => {
  const repo = feature();
  expect(await repo.run("check", "main", "--strict")).toMatchObject({
    code: 0,
    text: expect.stringContaining("Ready for review."),
  });
  repo.commit("Trigger the nightly build of the pages");
  const { code, text } = await repo.run("check", "main");
  expect([code, /ready for review/i.test(text)]).toEqual([0, false]);
  expect(await repo.json("check", "main", "--strict")).toMatchObject({
    code: 5,
    ready: false,
    findings: [{ level: "warning" }],
  });
  repo.script("../action/ai-rebase.sh", 'exec ai-rebase "$@"');
  const { run } = parse(readFileSync(join(PROJECT, "action.yml"), "utf8")).runs.steps[0];
  const env = { GITHUB_ACTION_PATH: repo.path("../action"), UPSTREAM: "main" };
  const codes = [];
  for (const STRICT of ["false", "true", "yes"]) codes.push((await shell(repo, run, { ...env, STRICT })).code);
  expect(codes).toEqual([0, 5, 2]);
});

test("finds debris where it came in, and its commands cure it", async () => {
  const repo = feature({ "old.js": "start();\ndebugger;\nstop();\n", "a [1].orig": "old\n" });
  const first = repo.id("HEAD");
  repo.git("mv", "old.js", "run.js");
  repo.commit("Add the printer for the pages", { "print.txt": lines(40), "img/.DS_Store": "\0\0" });
  const { code, findings } = await repo.json("check", "main");
  expect([code, findings.map(({ kind, commit, file, line }) => [kind, commit, file, line])]).toEqual([
    0,
    [
      ["debris", first, "a [1].orig", undefined],
      ["debris", first, "run.js", 2],
      ["debris", repo.id("HEAD"), "img/.DS_Store", undefined],
    ],
  ]);
  for (const finding of findings) {
    if (finding.line) repo.write({ "run.js": "start();\nstop();\n" });
    const cure = await shell(repo, `${commandIn(finding)} --yes`);
    expect(cure.code, cure.text).toBe(0);
  }
  expect([kinds(await repo.json("check", "main")), repo.read("a [1].orig")]).toEqual([[], "old\n"]);
});

test("passes debris that the base had, or that the tip has not", async () => {
  const repo = withTool();
  repo.commitOn("main", "Add the runner", { "run.js": "debugger;\n", "build.log": "one\n" });
  repo.git("merge", "-q", "--ff-only", "main");
  const run = "debugger;\nconst sample = `\ndebugger;\n`;\n";
  repo.commit("Add a sample", { "run.js": run, "build.log": "two\n", "a.rej": "x\n", "a.py": "breakpoint()\ngo()\n" });
  repo.git("rm", "-q", "a.rej");
  repo.commit("Add the second step", { "a.py": "go()\nstep()\n" });
  expect(kinds(await repo.json("check", "main"))).not.toContain("debris");
});

test("finds a stray file that a merge brings in", async () => {
  const repo = feature();
  repo.commitOn("main", "Add the licence text", { LICENSE: "MIT\n" });
  repo.git("merge", "-q", "--no-commit", "main");
  repo.commit("Merge main", { "page.txt.orig": "old\n" });
  expect(kinds(await repo.json("check", "main"))).toEqual(["debris", "merge"]);
});

test.each([
  ["jj:trees 1 2 3\n", "Raise the limit", {}, 5],
  ["gitbutler-conflicted 1\n", "Raise the limit", {}, 5],
  ["", "[conflict] Raise the limit\n\nGitButler-Conflict: unresolved", {}, 5],
  ["", "Raise the limit", { ".jjconflict-side-0/a.txt": "a\n" }, 5],
  ["", "Describe the header\n\njj:trees 1 2 3", { "test/.jjconflict-side-0/a.txt": "a\n" }, 0],
])("a commit with header %j, message %j and files %j exits %i", async (header, message, files, code) => {
  const repo = feature(files);
  const [standard] = repo.git("cat-file", "commit", "HEAD").split("\n\n");
  repo.write({ "../commit": `${standard}\n${header}\n${message}\n` });
  const id = repo.git("hash-object", "-t", "commit", "-w", "../commit");
  const result = await repo.json("check", "main", "--head", id);
  expect([result.code, kinds(result)]).toEqual([code, code ? ["markers"] : []]);
});

test("stops a mark behind a ticket id, and a commit that must not be merged", async () => {
  const repo = feature();
  repo.commit("SHOP-12 do not merge: bigger pool", { "pool.txt": "99\n" });
  repo.commit("[SHOP-12] Fixup! Add the lost commit", { "lost.txt": "x\n" });
  const result = await repo.json("check", "main");
  expect([result.code, kinds(result)]).toEqual([5, ["wip", "correction"]]);
  await shell(repo, commandIn(result.findings[0]));
  expect([repo.subjects().length, repo.has("pool.txt")]).toEqual([2, false]);
});

test("--stack judges each branch at its own tip, and names each finding once", async () => {
  const repo = feature({ "run.log": "started\n" });
  repo.git("switch", "-qc", "upper");
  repo.commit("Add the printer for the pages", { "print.txt": lines(30) });
  repo.commit("fixup! Add the page parser", { "page.txt": lines(9, { 3: "three" }) });
  repo.git("switch", "-q", "topic");
  expect((await repo.json("check")).code).toBe(0);
  const result = await repo.json("check", "--stack");
  expect(result).toMatchObject({
    code: 5,
    commits: 3,
    branches: [
      { branch: "topic", commits: 1, ready: true },
      { branch: "upper", commits: 2, ready: false },
    ],
    findings: [
      { branch: "topic", kind: "debris" },
      { branch: "upper", kind: "correction" },
    ],
  });
  const cure = await shell(repo, `${commandIn(result.findings[1])} --yes`);
  expect(cure.code, cure.text).toBe(0);
  expect(kinds(await repo.json("check", "--stack"))).toEqual(["debris"]);
});

test.each([
  ["as it was written", false],
  ["after a rebase", true],
])("names a correction with a fair message %s, and its command cures it", async (_, isRebased) => {
  const repo = withTool();
  const size = (result) => `def size(text):\n    """The number of characters."""\n    return ${result}\n`;
  repo.commit("Add the size helper", { "size.py": size("len(text) - 1") });
  repo.commit("Describe the usage", { USAGE: "usage\n" });
  const commit = repo.commit("Return the real length from size", { "size.py": size("len(text)") });
  if (isRebased) repo.git("rebase", "-q", "--force-rebase", "main");
  else repo.git("rebase", "-q", "--force-rebase", "--committer-date-is-author-date", "main");
  const result = await repo.json("check", "main");
  expect(result).toMatchObject({ code: 0, ready: true, findings: [{ kind: "rework", commit: repo.id("HEAD") }] });
  const command = commandIn(result.findings[0]);
  await shell(repo, command.includes("--yes") ? command : `${command} --yes`);
  expect(repo.subjects()).toEqual(["Add the size helper", "Describe the usage"]);
  expect([repo.id("HEAD^{tree}"), kinds(await repo.json("check", "main"))]).toEqual([repo.id(`${commit}^{tree}`), []]);
});

test("a subject is too long only beyond what upstream writes", async () => {
  const repo = withTool();
  const subject = (width) => "Add the parser for pages ".padEnd(width, "and lines ").replace(/ $/, "s");
  repo.git("switch", "-q", "main");
  for (const width of [150, 85, ...Array(28).fill(40)]) repo.commit(subject(width));
  repo.git("switch", "-qC", "topic");
  repo.commit(subject(80), { "a.txt": "a\n" });
  const commit = repo.commit(`Also ${subject(90)}`, { "b.txt": "b\n" });
  expect((await repo.json("check", "main")).findings).toMatchObject([{ kind: "message", commit }]);
});
