import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { lines, PROJECT, Repo, start, TOOL } from "../support/repo.ts";

const TOKEN = ["ghp", "Zq8r2Lm4Xw7Tn1Bv5Kc9Hd3Jf6Gs0Ya2Pe4U"].join("_");
const CONFLICT = `${"<".repeat(7)} HEAD\nours\n=======\ntheirs\n${">".repeat(7)} main\n`;
const read = (name) => readFileSync(join(PROJECT, name), "utf8");
const recipe = (heading) => /```\w+\n(.*?)```/s.exec(read("docs/check.md").split(`# ${heading}\n`)[1])[1];
const kinds = ({ findings }) => findings.map(({ kind }) => kind);

function feature() {
  const repo = Repo.create();
  repo.commit("Add the page parser", { "page.txt": lines(9) });
  repo.script("../bin/ai-rebase", `exec ${TOOL.map((word) => `'${word}'`).join(" ")} "$@"`);
  repo.env.PATH = `${repo.path("../bin")}:${repo.env.PATH}`;
  return repo;
}

function untidy(subject = "oops") {
  const repo = feature();
  repo.commit(subject, { "page.txt": lines(9, { 3: "three" }) });
  return repo;
}

const shell = (repo, script, env = {}) =>
  start(["bash", "-ec", script], { cwd: repo.dir, env: { ...repo.env, ...env } }).done;

const WARNINGS = ["merge", "empty"];
const FAULTS = {
  correction: (repo) => repo.commit("Address review comments", { "page.txt": lines(9, { 3: "three" }) }),
  wip: (repo) => repo.commit("wip", { "page.txt": lines(9, { 3: "three" }) }),
  cancelling(repo) {
    repo.commit("Trace the slow requests", { "base.txt": lines(20, { 4: "trace" }) });
    repo.commit("Stop tracing the requests", { "base.txt": lines(20) });
  },
  markers(repo) {
    repo.commit("Add the index of pages", { "index.txt": `top\n${CONFLICT}` });
    repo.commit("Extend the index with a footer", { "index.txt": "top\nours\n", "footer.txt": "end\n" });
  },
  secret(repo) {
    repo.commit("Add the client for the service", { "client.js": `start();\nconst token = "${TOKEN}";\n` });
    repo.commit("Read the token from the environment", { "client.js": "start();\nconst token = env();\n" });
  },
  empty: (repo) => repo.commit("Trigger the nightly build of the pages"),
  merge(repo) {
    repo.commitOn("main", "Add the licence text", { LICENSE: "MIT\n" });
    repo.git("merge", "-q", "--no-edit", "main");
  },
};

test.each(Object.keys(FAULTS))("finds %s, and its command cures it", async (kind) => {
  const repo = feature();
  FAULTS[kind](repo);
  const result = await repo.json("check", "main");
  expect([result.code, kinds(result)]).toEqual([WARNINGS.includes(kind) ? 0 : 5, [kind]]);
  const command = /`(.*?)`/.exec(result.findings[0].hint)[1];
  const cure = await shell(repo, command.includes("--yes") ? command : `${command} --yes`);
  expect(cure.code, cure.text).toBe(0);
  expect(await repo.json("check", "main")).toMatchObject({ code: 0, ready: true, findings: [] });
});

test("passes markers that are meant, and values that are no secrets", async () => {
  const repo = feature();
  const meant = { "test/fixtures/a.txt": CONFLICT, "guide.md": `~~~\n${CONFLICT}~~~\n` };
  repo.commit("Describe conflicts for newcomers", { ...meant, "lex.py": 'token = "oauth2_bearer"\n' });
  repo.commit("Support the second kind of token", { "lex.py": 'token = "other"\n' });
  expect(kinds(await repo.json("check", "main"))).toEqual(["rework"]);
});

test("finds markers that a merge leaves, and its commands cure them", async () => {
  const repo = feature();
  repo.commitOn("main", "Add another page parser", { "page.txt": "other\n" });
  repo.tryGit("merge", "main");
  repo.commit("Merge main");
  expect(kinds(await repo.json("check", "main"))).toEqual(["markers", "merge"]);
  const cure = async () => {
    const [{ hint }] = (await repo.json("check", "main")).findings;
    await shell(repo, `${/`(.*?)`/.exec(hint)[1]} --yes`);
  };
  await cure();
  repo.write({ "page.txt": `other\n${lines(9)}` });
  await cure();
  expect(kinds(await repo.json("check", "main"))).toEqual([]);
});

test("prints no secret, even from a subject", async () => {
  const repo = feature();
  repo.commit("Log in with Tr0ub4dor9x", { ".env": "A=1\nDB_PASSWORD=Tr0ub4dor9x\n" });
  repo.commit("Take the password from the vault", { ".env": "A=1\nVAULT=on\n" });
  for (const flag of ["--json", "--format=github", "--verbose"]) {
    const { code, text } = await repo.run("check", "main", flag);
    expect([code, text.includes("Tr0ub4dor9x")]).toEqual([5, false]);
  }
});

test("obeys the levels, and refuses a wrong one", async () => {
  const repo = untidy();
  for (const [level, code, found] of [
    ["warning", 0, 1],
    ["off", 0, 0],
    ["loud", 2, undefined],
  ]) {
    repo.config({ "ai-rebase.check.correction": level });
    const result = await repo.json("check", "main");
    expect([result.code, result.findings?.length]).toEqual([code, found]);
  }
});

test("sees through a test merge, with no identity and no write", async () => {
  const repo = untidy();
  repo.git("switch", "-q", "--detach", "main");
  const target = repo.commit("wip", { "other.txt": "newer than main\n" });
  repo.git("merge", "-q", "--no-ff", "-m", `Merge ${repo.id("topic")} into ${target}`, "topic");
  repo.write({ "../home/.gitconfig": "[user]\nuseConfigOnly = true\n" });
  const stamps = () =>
    ["", ...readdirSync(repo.dir, { recursive: true })].map((name) => [name, statSync(repo.path(name)).mtimeMs]);
  const before = stamps();
  const result = await repo.json("check", "main");
  expect([kinds(result), result.head, stamps()]).toEqual([["correction"], repo.id("topic"), before]);
});

test("says how to deepen a shallow clone", async () => {
  const origin = untidy();
  origin.git("clone", "-q", "--depth=1", `file://${origin.dir}`, "../shallow");
  const repo = new Repo(origin.root, "shallow");
  const { code, hint } = await repo.json("check", "origin/main");
  await shell(repo, /`(.*?)`/.exec(hint)[1]);
  expect([code, (await repo.run("check", "origin/main")).code]).toEqual([2, 5]);
});

test("the commands that only read take a detached HEAD", async () => {
  const repo = untidy();
  repo.commitOn("main", "Add another page parser", { "page.txt": "other\n" });
  repo.git("switch", "-q", "--detach");
  repo.git("branch", "-D", "topic");
  expect((await repo.json("--instruct")).fixups).toHaveLength(1);
  expect((await repo.json("hunks")).hunks).toHaveLength(2);
  expect((await repo.json("hotspots")).hotspots).toHaveLength(1);
  expect(await repo.json("sync", "--check")).toMatchObject({ code: 3, has_conflicts: true });
});

test("the action annotates, and a subject cannot become a command", async () => {
  const repo = untidy("WIP: 5%0A\r::warning::x ##[group]y");
  repo.addRemote();
  repo.script("../action/ai-rebase.sh", 'exec ai-rebase "$@"');
  const env = { GITHUB_ACTION_PATH: repo.path("../action"), GITHUB_BASE_REF: "main" };
  const { code, stdout } = await shell(repo, parse(read("action.yml")).runs.steps[0].run, env);
  expect([code, stdout.match(/^::\w+|\r|##\[/gm)]).toEqual([5, ["::error"]]);
  expect(stdout).toContain("5%250A%0D::warning");
});

test("the recipes stop an untidy branch, and pass a tidy one", async () => {
  const repo = untidy();
  repo.addRemote();
  repo.script(".git/hooks/pre-push", recipe("Before a push"));
  const job = parse(recipe("GitLab CI")).ready.script.join("\n");
  const outcome = async () => [
    (await shell(repo, job, { CI_MERGE_REQUEST_TARGET_BRANCH_NAME: "main" })).code,
    repo.tryGit("push", "origin", "topic"),
  ];
  expect(await outcome()).toEqual([5, false]);
  await repo.run("main", "--yes");
  expect([...(await outcome()), repo.tryGit("push", "origin", ":topic")]).toEqual([0, true, true]);
});

test("the hook checks a new repository's first push, from its first commit", async () => {
  const repo = untidy();
  repo.git("init", "-q", "--bare", "../origin.git");
  repo.git("remote", "add", "origin", "../origin.git");
  repo.git("branch", "-M", "main");
  repo.script(".git/hooks/pre-push", recipe("Before a push"));
  expect(repo.tryGit("push", "origin", "main")).toBe(false);
  await repo.run("--root", "--yes");
  expect(repo.tryGit("push", "origin", "main")).toBe(true);
});

test.each(["correction", "secret"])("a cure for %s on another branch goes to that branch", async (kind) => {
  const repo = feature();
  FAULTS[kind](repo);
  repo.git("switch", "-qc", "other", "main");
  const [{ hint }] = (await repo.json("check", "main", "--head", repo.id("topic"))).findings;
  const command = /`(.*?)`/.exec(hint)[1];
  await shell(repo, command.includes("--yes") ? command : `${command} --yes`);
  expect(kinds(await repo.json("check", "main", "--head", "topic"))).toEqual([]);
});
