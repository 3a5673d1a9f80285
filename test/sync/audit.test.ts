// Each audit is handed a doctored result, and must see through it.
import { describe, expect, test } from "vitest";
import { readCommits } from "../../src/git/commits.ts";
import { Git } from "../../src/git/git.ts";
import { Refs } from "../../src/git/refs.ts";
import { listUnmerged } from "../../src/git/staging.ts";
import { auditReplay } from "../../src/workflows/sync/audit/audit.ts";
import { auditOmissions } from "../../src/workflows/sync/audit/omissions.ts";
import { vetResolutions } from "../../src/workflows/sync/audit/stops.ts";
import { keepsWords } from "../../src/workflows/sync/audit/words.ts";
import { divergence } from "../support/histories.ts";
import { lines, Repo } from "../support/repo.ts";

test.each([
  ["both additions", "a", "a b", "a c", "a b c", true],
  ["the same addition once", "a", "a b", "a b", "a b", true],
  ["another layout", "a", "a", "a,b", "[\n  a,\n  b\n]", true],
  ["a lost addition", "a", "a b", "a c", "a b", false],
  ["a lost second copy", "x", "x y", "x x", "x y", false],
  ["a removal that came back", "a b", "a b c", "a", "a b c", false],
])("counting words judges %s", (_, ancestor, onto, replayed, result, kept) => {
  const versions = { ancestor: Buffer.from(ancestor), onto: Buffer.from(onto), replayed: Buffer.from(replayed) };
  expect(keepsWords(versions, Buffer.from(result))).toBe(kept);
});

describe("the audit of a replay", () => {
  async function audit(doctor, resolutions = () => []) {
    const start = { f: lines(20), gone: "g\n", logo: "\0a", "run.sh": "r\n" };
    const repo = divergence(
      start,
      { f: lines(20, { 1: "main" }) },
      { f: lines(20, { 20: "mine" }), gone: null, logo: "\0b" },
    );
    repo.git("update-index", "--chmod=+x", "run.sh");
    repo.git("commit", "-q", "--amend", "--no-edit");
    repo.git("checkout", "-q", "--", ".");
    const from = repo.id("topic");
    repo.git("rebase", "-q", "main");
    doctor(repo);
    const git = new Git(repo.dir, repo.env);
    const [old, onto, tip] = await readCommits(git, [from, "main", "topic"]);
    const made = tip.id === onto.id ? [] : [tip];
    const job = { name: "topic", from, commits: [from], parent: null };
    const state = { base: { name: "main" }, jobs: [job], resolutions: resolutions(from) };
    return auditReplay(git, state, job, { olds: [old], onto, made, originals: made.map(() => old), byHand: false });
  }
  const takeMains = (path) => (repo) => {
    repo.git("checkout", "main", "--", path);
    repo.git("commit", "-q", "--amend", "--no-edit");
  };

  test("passes git's own result", async () => {
    expect(await audit(() => {})).toEqual({
      leftOut: [],
      supplement: undefined,
      paths: ["f", "gone", "logo", "run.sh"],
    });
  });

  test.each(["f", "gone", "logo", "run.sh"])("fails when the change to %s is missing", async (path) => {
    await expect(audit(takeMains(path))).rejects.toThrow(`to ${path}, so it was not moved`);
  });

  test("fails when the commit is missing", async () => {
    await expect(audit((repo) => repo.git("reset", "-q", "--hard", "main"))).rejects.toThrow("would lack");
  });

  test("takes the user's word for a file, and not a rule's", async () => {
    const by = (method) => (commit) => [{ commit, path: "f", method }];
    await expect(audit(takeMains("f"), by("hand"))).resolves.toBeDefined();
    await expect(audit(takeMains("f"), by("rule"))).rejects.toThrow("would lack");
  });
});

test("a rule's result that drops the commit's side is a conflict again", async () => {
  const repo = divergence({ c: "0\n" }, { c: "main\n" }, { c: "topic\n" });
  repo.tryGit("rebase", "main");
  const git = new Git(repo.dir, repo.env);
  const files = await listUnmerged(git);
  repo.git("checkout", "main", "--", "c");
  const outcome = { resolved: [{ path: "c", method: "rule", how: "" }], open: [] };
  expect(await vetResolutions({ site: { git } }, files, outcome)).toMatchObject({
    resolved: [],
    open: [{ path: "c" }],
  });
  expect([repo.git("status", "--porcelain"), repo.read("c")]).toEqual(["UU c", expect.stringMatching(/<<<.*topic/s)]);
});

describe("the audit of a plan that leaves every commit out", () => {
  async function replayed(repo) {
    const git = new Git(repo.dir, repo.env);
    const tip = repo.id("topic");
    const plan = { tip, action: "rebase", cut: tip, commits: [], landed: [], superseded: [], behind: 1, incoming: [] };
    const base = repo.id("main");
    const owners = [{ tip: base, ref: (await Refs.read(git)).local("main") }];
    const contentSources = { git, scratchGit: git, base, owners, claimants: [], merged: [], submissions: [] };
    return (await auditOmissions(contentSources, plan)).commits.map(({ subject }) => subject);
  }

  test("agrees with a squash merge, and replays what came after it", async () => {
    const repo = Repo.create();
    repo.commit("One", { a: "a\n" });
    repo.commit("Two", { a: "a\ndebug\n" });
    repo.commitOn("main", "Squash", { a: "a\ndebug\n" });
    expect(await replayed(repo)).toEqual([]);
    repo.commit("Take it back", { a: "a\n" });
    expect(await replayed(repo)).toEqual(["Take it back"]);
  });

  test("replays the deletion of a file that the base only renamed", async () => {
    const repo = divergence({ old: lines(20) }, { old: null, new: lines(20) }, { old: null });
    expect(await replayed(repo)).toEqual(["Change it on topic"]);
  });

  test.each([
    ["a reset handed over", ["reset", "-q", "--hard", "HEAD~"], ["Check"]],
    ["an amend replaced", ["commit", "-q", "--amend", "-m", "Other words"], []],
  ])("tells a commit that %s", async (_, step, expected) => {
    const repo = Repo.create();
    repo.git("switch", "-q", "main");
    repo.git("branch", "-f", "topic", repo.commit("Check", { app: "import\ncheck\n" }));
    repo.write({ app: "amended\n" });
    repo.git("add", "app");
    repo.git(...step);
    repo.commit("Print", { app: "import\nprint\n" });
    expect(await replayed(repo)).toEqual(expected);
  });
});
