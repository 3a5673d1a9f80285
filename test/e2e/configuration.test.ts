import { renameSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { conflictingStack, messyBranch } from "../support/histories.ts";
import { fixup, lines, Repo, reword } from "../support/repo.ts";

function makeHostile(repo) {
  const spy = repo.script("../spy", `touch ${repo.path("../spied")}; exit 1`);
  repo.write({ ".git/info/attributes": "*.txt diff=spy\n", "../order": "zzz\n" });
  repo.config({
    "core.commentChar": "A",
    "core.abbrev": "4",
    "core.quotePath": "false",
    "core.editor": spy,
    "core.pager": spy,
    "sequence.editor": spy,
    "rebase.abbreviateCommands": "true",
    "rebase.instructionFormat": "%n%s",
    "rebase.autoSquash": "true",
    "rebase.autoStash": "true",
    "rebase.updateRefs": "true",
    "rebase.missingCommitsCheck": "error",
    "rebase.backend": "apply",
    "commit.cleanup": "strip",
    "commit.verbose": "true",
    "log.showSignature": "true",
    "log.date": "iso",
    "log.decorate": "full",
    "format.pretty": "oneline",
    "color.ui": "always",
    "color.diff": "always",
    "diff.noprefix": "true",
    "diff.relative": "true",
    "diff.suppressBlankEmpty": "true",
    "diff.orderFile": repo.path("../order"),
    "diff.external": spy,
    "diff.spy.textconv": spy,
    "status.showUntrackedFiles": "no",
    "i18n.logOutputEncoding": "UTF-16",
    "merge.conflictStyle": "zdiff3",
    "fetch.prune": "true",
  });
}

const plainLog = (repo, range) =>
  repo.git(
    "-c",
    "i18n.logOutputEncoding=UTF-8",
    "log",
    "--no-color",
    "--no-decorate",
    "--no-show-signature",
    "--format=%T %B",
    range,
  );

test("tidy gives the same result under hostile settings, and no other branch moves", async () => {
  const { repo, printer, wip } = messyBranch();
  repo.git("branch", "other", printer);
  const plain = repo.copy();
  makeHostile(repo);
  const [expected, result] = [await plain.json("main", "--yes"), await repo.json("main", "--yes")];
  expect(result.fixups).toEqual(expected.fixups);
  expect(plainLog(repo, "topic")).toBe(plainLog(plain, "topic"));
  expect([repo.id("other"), repo.id(result.backup), repo.has("../spied")]).toEqual([printer, wip, false]);
});

test("so does a sync that pauses", async () => {
  const { repo } = conflictingStack();
  const [plain, oldApi] = [repo.copy(), repo.id("api")];
  makeHostile(repo);
  for (const which of [plain, repo]) {
    which.write({ "untracked.md": "mine\n" });
    expect(await which.json("sync", "--yes")).toMatchObject({ status: "conflict" });
    which.write({ "src/shared.txt": lines(20, { 10: "both" }) });
    expect(await which.json("sync", "--continue")).toMatchObject({ status: "complete" });
  }
  expect(plainLog(repo, "tests")).toBe(plainLog(plain, "tests"));
  expect([
    repo.id(repo.git("for-each-ref", "--format=%(refname)", "refs/heads/api-backup-*")),
    repo.has("../spied"),
    repo.read("untracked.md"),
  ]).toEqual([oldApi, false, "mine\n"]);
});

test("variables that redirect git or change its output have no effect", async () => {
  const { repo } = messyBranch();
  const spy = repo.script("../spy", `touch ${repo.path("../spied")}; exit 1`);
  const calm = repo.env;
  repo.env = {
    ...calm,
    GIT_INDEX_FILE: "/nonexistent/index",
    GIT_DIFF_OPTS: "-u0",
    GIT_EXTERNAL_DIFF: spy,
    GIT_EDITOR: spy,
    GIT_SEQUENCE_EDITOR: spy,
    GIT_GLOB_PATHSPECS: "1",
    GIT_AUTHOR_NAME: "Impostor",
    GIT_TRACE: "1",
  };
  expect((await repo.json("main", "--yes")).fixups).toHaveLength(2);
  repo.env = calm;
  expect([repo.git("log", "--format=%an", "main.."), repo.has("../spied")]).toEqual(["Test\nTest", false]);
});

test("a repository that is found through GIT_DIR and GIT_WORK_TREE works", async () => {
  const { repo } = messyBranch();
  renameSync(repo.path(".git"), repo.path("../elsewhere.git"));
  Object.assign(repo.env, { GIT_DIR: "../elsewhere.git", GIT_WORK_TREE: "." });
  await repo.run("main", "--yes");
  expect(repo.subjects()).toHaveLength(2);
});

test("replace refs do not become part of history", async () => {
  const { repo, printer, wip } = messyBranch();
  repo.git("replace", "--graft", printer, "main");
  await repo.applyPlan(reword(wip, "Print seven"));
  expect(repo.git("--no-replace-objects", "rev-list", "--count", "main..")).toBe("4");
});

test("odd names work, in files, in the repository's path and in the temporary folder", async () => {
  const repo = Repo.create(undefined, "a 'repo' \"é\" *$x\nnext");
  repo.write({ "../t m'p\"$(x)/keep": "" });
  repo.env.TMPDIR = repo.path("../t m'p\"$(x)");
  const names = [
    "with space.txt",
    'quo"te.txt',
    "new\nline.txt",
    "tab\t日本語.txt",
    "[glob]*?.txt",
    "-dash.txt",
    "d/ b/x.txt",
  ];
  const targets = names.map((name, index) =>
    repo.commit(`Add the part about topic${index}`, { [name]: lines(3, {}, name.length) }),
  );
  const fixes = names.map((name) => repo.commit("oops", { [name]: lines(3, { 2: "two" }, name.length) }));
  const { fixups } = await repo.json("main", "--yes");
  expect(fixups.map(({ commit, into }) => [commit, into])).toEqual(
    fixes.map((commit, index) => [commit, targets[index]]),
  );
});

test("a linked work tree works, and other work trees are left alone", async () => {
  const { repo } = messyBranch();
  repo.git("switch", "-q", "main");
  repo.git("worktree", "add", "-q", "../linked", "topic");
  repo.git("worktree", "add", "-q", "--detach", "../unplugged");
  renameSync(repo.path("../unplugged"), repo.path("../moved"));
  await new Repo(repo.root, "linked").run("main", "--yes");
  expect(repo.subjects("main..topic")).toHaveLength(2);
  expect(repo.git("worktree", "list").split("\n")).toHaveLength(3);
});

test("submodules, filtered files, binaries, links, modes and renames are carried unchanged", async () => {
  const repo = Repo.create({ "base.txt": lines(20), "crlf.txt": "a\r\nb\r\n", "run.sh": "echo\n" });
  const first = repo.commit("Add a", { "a.txt": "a\n" });
  symlinkSync("a.txt", repo.path("link"));
  repo.git("mv", "base.txt", "moved.txt");
  repo.script("tool.sh", "true");
  repo.commit("Add odd things", {
    "image.bin": Buffer.from([0, 1, 2]),
    "big.lfs": "version https://git-lfs.github.com/spec/v1\n",
  });
  repo.write({ ".gitattributes": "*.lfs filter=absent\n*.txt text eol=lf\n", "module/.keep": "" });
  repo.write({ "module/.keep": null });
  repo.git("add", ".gitattributes");
  repo.git("update-index", "--add", "--cacheinfo", `160000,${first},module`);
  repo.git("commit", "-qm", "Add a module");
  repo.write({ "a.txt": "A\n" });
  repo.git("commit", "-qm", "typo", "a.txt");
  repo.config({ "filter.absent.smudge": "false", "filter.absent.clean": "false", "filter.absent.required": "true" });
  const [tree, changes] = [repo.id("HEAD^{tree}"), repo.git("diff-tree", "-r", "HEAD~3", "HEAD~")];
  expect(await repo.applyPlan(fixup(repo.id("HEAD"), first))).toMatchObject({ status: "applied" });
  expect([repo.id("HEAD^{tree}"), repo.git("diff-tree", "-r", "HEAD~2", "HEAD")]).toEqual([tree, changes]);
});

test.each([
  ["a partial clone", "--filter=blob:none"],
  ["a shallow clone that has the merge base", "--depth=5"],
  ["a sparse checkout", "--sparse"],
])("%s works", async (_, flag) => {
  const { repo } = messyBranch();
  repo.commitOn("main", "Move on", { "docs/new.txt": "new\n" });
  repo.config({ "uploadpack.allowFilter": "true" });
  repo.git("clone", "-q", "--no-single-branch", flag, `file://${repo.dir}`, "../clone");
  const clone = new Repo(repo.root, "clone");
  clone.git("remote", "set-head", "origin", "main");
  expect((await clone.json("origin/main", "--yes")).fixups).toHaveLength(2);
  expect(await clone.json("sync", "--yes")).toMatchObject({ status: "complete" });
  expect([clone.id("HEAD~2"), clone.git("status", "--porcelain"), clone.tryGit("fsck")]).toEqual([
    repo.id("main"),
    "",
    true,
  ]);
});
