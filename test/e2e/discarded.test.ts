import { expect, test } from "vitest";
import { serveModel } from "../support/model-server.ts";
import { composed, fixup, lines, Repo, reword } from "../support/repo.ts";
import { ENTER, inTerminal } from "../support/terminal.ts";

const WHY = "The gateway bans a fourth attempt.";
const FOOTERS = ["BREAKING CHANGE: limit is max,\nso rename it.", "Fixes #12", "Signed-off-by: M <m@example.com>"];
const BODY = [WHY, ...FOOTERS].join("\n\n");

function twoCommits(repo, subject = "oops") {
  return [repo.commit("Add a", { a: "1\n" }), repo.commit(`${subject}\n\n${BODY}`, { a: "2\n" })];
}

function withPlan(repo, plan) {
  repo.write({ ".git/plan": plan });
  return ["--plan", ".git/plan"];
}

function merged(repo, files) {
  repo.commit("Add a", { a: "1\n" });
  repo.commitOn("main", "Add m", { m: "1\n" });
  repo.git("merge", "--no-commit", "main");
  const merge = repo.commit(`Merge main\n\n${BODY}`, files);
  repo.commit("Add b", { b: "1\n" });
  return [merge, ["main", "--flatten", "--no-fixup", "--no-reword"]];
}

const REWRITES = {
  fold(repo) {
    const [first, second] = twoCommits(repo);
    return [second, ["main", ...withPlan(repo, fixup(second, first))]];
  },
  "share out, where most of it empties its target"(repo) {
    const first = repo.commit("Add a", { a: lines(5) });
    const second = repo.commit("Add b", { b: "1\n" });
    repo.git("rm", "-q", "a");
    const third = repo.commit(`oops\n\n${BODY}`, { b: "2\n" });
    return [third, ["main", ...withPlan(repo, `MOVE: ${third}.1 INTO ${first}\nMOVE: ${third}.2 INTO ${second}\n`)]];
  },
  async "reword by a model"(repo) {
    const only = repo.commit(`wip\n\n${BODY}`, { a: "1\n" });
    await serveModel(repo, () => reword(only, "Add a"));
    return [only, ["main"]];
  },
  "flatten a merge with lines of its own": (repo) => merged(repo, { a: "1\n2\n" }),
  "flatten a clean merge": (repo) => merged(repo, {}),
  compose: (repo) => [twoCommits(repo)[1], ["compose", "main", ...withPlan(repo, composed("1", "Add it"))]],
};

test.each(Object.keys(REWRITES))("%s keeps the footers, and shows the explanation that goes", async (name) => {
  const repo = Repo.create();
  const [commit, args] = await REWRITES[name](repo);
  expect((await repo.run(...args, "--instruct")).stdout).toContain(`- ${WHY}`);
  expect((await repo.json(...args, "--yes")).discarded).toMatchObject([{ commit, text: WHY }]);
  const log = repo.git("log", "--format=%B", "main..HEAD");
  expect([WHY, ...FOOTERS].map((text) => log.split(text).length - 1)).toEqual([0, 1, 1, 1]);
});

test("a squash! discards nothing", async () => {
  const repo = Repo.create();
  twoCommits(repo, "squash! Add a");
  expect(await repo.json("main", "--yes")).toMatchObject({ status: "applied", discarded: [] });
});

test("the footers of a dropped commit are shown before the question, and go to no other", async () => {
  const repo = Repo.create();
  repo.commit("Add b", { b: "1\n" });
  const added = repo.commit("Add a\n\nFixes #12", { a: "1\n" });
  repo.git("revert", "--no-edit", added);
  const terminal = inTerminal(repo, ["main"]);
  await terminal.answer("- Fixes #12");
  await terminal.answer("Apply", ENTER);
  await terminal.ended();
  expect([repo.subjects(), repo.message()]).toEqual([["Add b"], "Add b"]);
});

/** Gives the files that the run warns about. */
async function staleFiles(repo, ...args) {
  const { stderr, code } = await repo.run(...args);
  expect(code).toBe(0);
  return [...stderr.matchAll(/warning: (\S+) names/g)].map(([, file]) => file).sort();
}

test("tidy, absorb, compose and flatten warn once about each file that names a rewritten commit", async () => {
  const repo = Repo.create();
  const stays = repo.commit("Add z", { z: "1\n" });
  const first = repo.commit("Add a", { a: lines(5) });
  repo.commit("Add the logs", { old: `In ${first.slice(0, 8)}.\n`, gone: first, other: stays });
  repo.git("mv", "old", "NEWS");
  repo.commit("Rework the logs", { gone: "nothing\n" });
  repo.write({ ".git/ignored": `${first}\n` });
  repo.config({ "blame.ignoreRevsFile": ".git/ignored" });
  const expected = [".git/ignored", "NEWS"];
  repo.write({ a: lines(5, { 2: "two" }) });
  expect(await staleFiles(repo, "absorb", "--all", "--instruct")).toEqual(expected);
  const fix = repo.commit("fixup! Add a");
  const series = withPlan(repo, composed("1-5", "Add it all"));
  expect(await staleFiles(repo, "compose", "main", ...series, "--instruct")).toEqual([...expected, "other"]);
  const both = withPlan(repo, `${fixup(fix, first)}\n${reword(first, "Add the a")}`);
  expect(await staleFiles(repo, "main", ...both, "--instruct")).toEqual(expected);
  repo.commitOn("main", "Add m", { m: "1\n" });
  repo.git("merge", "--no-edit", "main");
  expect(await staleFiles(repo, "main", "--flatten", "--no-fixup", "--yes")).toEqual([...expected, "other"]);
});

test("a sync that flattens keeps a merge's footers, and warns about its explanation and a stale id", async () => {
  const repo = Repo.create();
  merged(repo, { a: "1\n2\n" });
  repo.commit("Add the logs", { NEWS: repo.id("HEAD"), other: repo.id("main") });
  repo.commitOn("main", "Add n", { n: "1\n" });
  const { code, stderr } = await repo.run("sync", "--flatten", "--yes");
  expect([code, stderr.includes(WHY), stderr.match(/\S+(?= names)/g)]).toEqual([0, true, ["NEWS"]]);
  expect(FOOTERS.filter((footer) => !repo.message("HEAD~2").includes(footer))).toEqual([]);
});
