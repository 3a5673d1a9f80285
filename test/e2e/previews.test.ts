import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, readdirSync, readFileSync, statfsSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { divergence, messyBranch } from "../support/histories.ts";
import { serveModel } from "../support/model-server.ts";
import { Repo, reword, sandbox, until } from "../support/repo.ts";

function everything(repo) {
  const stored = repo.has(".git/ai-rebase") ? readdirSync(repo.path(".git/ai-rebase")) : [];
  const texts = stored.filter((name) => name.endsWith(".json")).map((name) => repo.read(`.git/ai-rebase/${name}`));
  const index = readFileSync(repo.path(".git/index"));
  return [repo.git("for-each-ref"), repo.git("count-objects", "-v"), index, stored, texts];
}

async function dryRun(repo, ...args) {
  const before = everything(repo);
  const result = await repo.json(...args, "--dry-run", "--yes");
  expect([result.code, everything(repo)], result.text).toEqual([0, before]);
  return result;
}

/** A run that waits for the model until it is released. */
async function waiting(repo, ...args) {
  let release = (_reply) => {};
  const held = new Promise((resolve) => {
    release = resolve;
  });
  const requests = await serveModel(repo, () => held);
  const run = repo.start("main", "--no-fixup", "--json", ...args);
  await until(() => requests.length > 0);
  return { run, release };
}

test("--dry-run shows what each command then does, and changes nothing even with --yes", async () => {
  const { repo, parser } = messyBranch();
  expect(await dryRun(repo, "undo")).toMatchObject({ status: "unchanged" });
  expect(await dryRun(repo, "main", "-e", `REWORD: ${parser} "Parse it"`)).toMatchObject({ status: "suggested" });
  await repo.applyPlan(reword(parser, "Parse it"));
  for (const command of ["undo", "redo"]) {
    const { status, branches } = await dryRun(repo, command);
    expect([status, branches.length]).toEqual(["dry_run", 1]);
    expect((await repo.json(command, "--yes")).branches).toEqual(branches);
  }
  expect(await dryRun(repo, "--delete-backups")).toMatchObject({ deleted: [], would_delete: repo.backups() });
});

test("undo --dry-run leaves a paused sync paused", async () => {
  const repo = divergence({ "a.txt": "one\n" }, { "a.txt": "main\n" }, { "a.txt": "topic\n" });
  expect((await repo.run("sync", "main", "--yes")).code).toBe(3);
  repo.write({ "a.txt": "resolved\n" });
  expect(await dryRun(repo, "undo")).toMatchObject({
    status: "dry_run",
    command: "sync",
    kept: [{ files: ["a.txt"] }],
  });
});

test("whatever only reads goes on beside a run that holds the lock, and leaves it whole", async () => {
  const { repo, wip } = messyBranch();
  repo.addRemote();
  const { run, release } = await waiting(repo, "--yes");
  const readers = ["main --instruct", "main --show-prompt", "sync --check", "undo --dry-run", "log", "hunks main"];
  for (const line of readers) {
    const { code, text } = await repo.run(...line.split(" "), ...(line.endsWith("prompt") ? [] : ["--offline"]));
    expect([code, text.includes("Fetching")], text).toEqual([0, false]);
  }
  release(reword(wip, "Print seven"));
  expect([(await run.done).code, repo.subjects().at(-1)]).toEqual([0, "Print seven"]);
});

test("a run clears the folder of a killed preview, and not that of a live one", async () => {
  const { repo } = messyBranch();
  const { run } = await waiting(repo, "--dry-run");
  const folders = readdirSync(repo.path("../tmp"));
  expect([folders.length, repo.has(".git/ai-rebase/lock")]).toEqual([1, false]);
  expect([(await repo.run("undo", "--yes")).code, readdirSync(repo.path("../tmp"))]).toEqual([0, folders]);
  run.child.kill("SIGKILL");
  await run.done;
  await repo.run("undo", "--yes");
  expect(readdirSync(repo.path("../tmp"))).toEqual([]);
});

test.each(["check", "changes", "hotspots"])("a run clears the folder of a killed %s", async (command) => {
  const { repo, wip } = messyBranch();
  await repo.applyPlan(reword(wip, "Print seven"));
  const git = execFileSync("which", ["git"]).toString().trim();
  repo.script("../bin/git", `case $GIT_DIR in *ai-rebase-*) kill -9 $PPID ;; esac\nexec "${git}" "$@"`);
  const { PATH } = repo.env;
  repo.env.PATH = `${repo.path("../bin")}:${PATH}`;
  repo.commitOn("main", "Move on", { "other.txt": "1\n" });
  await repo.run(command, "main");
  expect(readdirSync(repo.path("../tmp"))).toHaveLength(1);
  repo.env.PATH = PATH;
  await repo.run("undo", "--yes");
  expect(readdirSync(repo.path("../tmp"))).toEqual([]);
});

const hasRoomInMemory = existsSync("/dev/shm") && statfsSync("/dev/shm").bavail * statfsSync("/dev/shm").bsize > 2e9;

test.runIf(hasRoomInMemory).each(["ends", "is killed"])("a run that %s leaves nothing in memory", async (how) => {
  const { repo, wip } = messyBranch();
  const { run, release } = await waiting(repo, "--yes");
  const twin = `/dev/shm/${readdirSync(repo.path("../tmp"))[0]}`;
  expect([statSync(twin).mode & 0o777, lstatSync(`${twin}/objects`).isSymbolicLink()]).toEqual([0o700, true]);
  if (how === "ends") release(reword(wip, "Print seven"));
  else run.child.kill("SIGKILL");
  await run.done;
  expect(existsSync(twin)).toBe(how === "is killed");
  await repo.run("undo", "--yes");
  expect(existsSync(twin)).toBe(false);
});

test("a tip is given until a run that is no preview has given it, and a newer file is left alone", async () => {
  const repo = Repo.create();
  repo.commit("Add the parser", { "parser.txt": "parse\n" });
  const isTipped = async (flag) => (await repo.run("main", flag)).text.includes("No GEMINI_API_KEY");
  expect([await isTipped("--dry-run"), await isTipped("--yes"), await isTipped("--yes")]).toEqual([true, true, false]);
  expect(JSON.parse(repo.read(".git/ai-rebase/tips.json"))).toEqual({ version: 1, shown: ["offline"] });
  repo.write({ ".git/ai-rebase/tips.json": '{"version":2}' });
  expect([(await repo.run("main", "--yes")).code, repo.read(".git/ai-rebase/tips.json")]).toEqual([0, '{"version":2}']);
});

test("help and skill need no repository, and give way to a branch of their name", async () => {
  const outside = new Repo(sandbox(), "home");
  expect((await outside.run("skill")).stdout).toMatch(/^---\nname: ai-rebase/);
  expect((await outside.run("help")).stdout).toMatch(/^Usage/);
  const { repo } = messyBranch();
  for (const name of ["help", "skill", "status"]) {
    repo.git("branch", name, "main");
    expect(await repo.json(name, "--dry-run")).toMatchObject({ code: 0, upstream: name });
  }
  expect((await repo.run("skill", "HEAD")).stdout).toMatch(/^---/);
  expect((await repo.run("status", "extra")).text).toContain("Unexpected argument extra");
});
