import { execFileSync } from "node:child_process";
import { appendFileSync, chmodSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { asOrdinaryUser, BASE_IMAGE, copyProject, docker, dockerEnv, hasEngine } from "../support/docker.ts";
import { divergence, messyBranch, stack } from "../support/histories.ts";
import { KEY, serveModel } from "../support/model-server.ts";
import { start } from "../support/repo.ts";
import { ENTER, inTerminal } from "../support/terminal.ts";

const BUILD_TIME = 900_000;

describe.skipIf(!hasEngine)("ai-rebase.sh in Docker", () => {
  const folder = mkdtempSync(join(tmpdir(), "air tool,'"));
  const launcher = join(folder, "link");
  let firstRun = {};

  beforeAll(async () => {
    chmodSync(folder, 0o755);
    symlinkSync(copyProject(join(folder, "the tool")), launcher);
    firstRun = await start([launcher, "--version"], {
      cwd: folder,
      env: { ...process.env, AI_REBASE_RUNTIME: "docker" },
    }).done;
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  /** Runs as a user who is not root. Afterwards `repo` can still be read by the test. */
  function prepare(repo, env = {}) {
    const options = {
      cwd: repo.dir,
      ...asOrdinaryUser(repo),
      env: { ...repo.env, ...dockerEnv(), AI_REBASE_RUNTIME: "docker", ...env },
    };
    if (options.uid) repo.env.GIT_CONFIG_GLOBAL = repo.path("../root.gitconfig");
    options.env.GIT_CONFIG_GLOBAL = undefined;
    return options;
  }

  const launch = (repo, args, { env, ...options } = {}) =>
    start([launcher, ...args], { ...prepare(repo, env), ...options }).done;

  /** Records each `docker` command line, and passes it on. */
  function watchDocker(repo) {
    repo.script(
      "../bin/docker",
      `printf '%s\\n' "$*" >>'${repo.path("../docker.log")}'\nexec '${execFileSync("which", ["docker"]).toString().trim()}' "$@"`,
    );
    repo.env.PATH = `${repo.path("../bin")}:${repo.env.PATH}`;
  }

  test("tidies through a symlink, from a subfolder, as the caller, with clean output and no terminal", async () => {
    const { repo } = messyBranch('odd, "name": é');
    watchDocker(repo);
    const { code, stdout } = await launch(repo, ["main", "--yes", "--json", "--save-plan", "../../plan.txt"], {
      cwd: repo.path("src"),
    });
    expect([firstRun.code, code, JSON.parse(stdout).status]).toEqual([0, 0, "applied"]);
    expect(execFileSync("find", [repo.dir, "-user", "0"]).toString()).toBe("");
    expect([repo.subjects().length, repo.read("../plan.txt").includes("FIXUP")]).toEqual([2, true]);
    expect(repo.read("../docker.log")).not.toMatch(/--tty|docker\.sock|^build/m);
  });

  test("builds again when the source changes", { timeout: BUILD_TIME }, async () => {
    const changed = copyProject(join(folder, "changed"));
    appendFileSync(join(dirname(changed), "src/main.ts"), `console.log("changed at ${Date.now()}");\n`);
    const { stdout, stderr } = await start([changed, "--version"], { cwd: folder, env: process.env }).done;
    docker("rmi", /Building the image (ai-rebase:[\w.-]+-\d+)/.exec(stderr)[1]);
    expect(stdout).toContain("changed at");
  });

  test("uses the identity that git has on the host, from XDG and conditional includes", async () => {
    const { repo } = messyBranch();
    repo.write({
      "../home/.gitconfig": null,
      "../home/.config/git/config": `[include]\npath = name.inc\n[includeIf "gitdir:${repo.dir}/"]\npath = ~/work.inc\n`,
      "../home/.config/git/name.inc": "[user]\nname = Included\n",
      "../home/work.inc": "[user]\nemail = work@example.com\n",
    });
    await launch(repo, ["main", "--yes"]);
    expect(repo.git("log", "-1", "--format=%cn %ce")).toBe("Included work@example.com");
  });

  test("never commits under another identity than the host's, whichever conditions its git knows", async () => {
    const { repo } = messyBranch();
    repo.write({ "../home/work.inc": "[user]\nemail = work@example.com\n" });
    const include = [`includeIf.worktree:${repo.dir}.path`, "~/work.inc"];
    repo.git("config", "--global", ...include);
    const email = repo.git("config", "user.email");
    await launch(repo, ["main", "--yes"]);
    expect([repo.subjects().length, repo.git("log", "-1", "--format=%ce")]).toEqual([2, email]);

    const other = messyBranch().repo;
    other.write({ "../home/work.inc": "[user]\nemail = work@example.com\n" });
    other.git("config", `includeIf.worktree:${other.dir}.path`, "~/work.inc");
    const wanted = other.git("config", "user.email");
    const { code, stderr } = await launch(other, ["main", "--yes"]);
    if (code === 0) expect(other.git("log", "-1", "--format=%ce")).toBe(wanted);
    else expect([stderr, other.backups()]).toEqual([expect.stringContaining("settings differently"), []]);
  });

  test("works in a linked work tree of a clone with alternates, and in a submodule", async () => {
    const { repo } = messyBranch();
    repo.git("clone", "-q", "--shared", "-b", "main", ".", "../borrower");
    repo.git("-C", "../borrower", "worktree", "add", "-q", "--no-track", "-b", "work", "../linked", "origin/topic");
    repo.git("init", "-q", "../super");
    repo.git("-C", "../super", "-c", "protocol.file.allow=always", "submodule", "add", "-q", repo.dir, "module");
    for (const place of ["../linked", "../super/module"]) {
      const { stdout } = await launch(repo, ["origin/main", "--yes", "--force", "--json"], { cwd: repo.path(place) });
      expect(JSON.parse(stdout).fixups).toHaveLength(2);
    }
  });

  test.runIf(process.platform === "linux")("passes the API key by name", async () => {
    const { repo } = messyBranch();
    const requests = await serveModel(repo);
    watchDocker(repo);
    expect([(await launch(repo, ["main", "--instruct"])).code, requests.length]).toEqual([0, 4]);
    expect([
      repo.read("../docker.log").includes("--env GEMINI_API_KEY "),
      repo.read("../docker.log").includes(KEY),
    ]).toEqual([true, false]);
  });

  test("takes a plan from a pipe", async () => {
    const { repo, typo, parser } = messyBranch();
    const script = 'echo "$1" | "$0" main --plan - --yes';
    const { code } = await start(["sh", "-c", script, launcher, `FIXUP: ${typo} INTO ${parser}`], prepare(repo)).done;
    expect([code, repo.subjects()]).toEqual([0, ["Add the parser", "Add the printer", "wip"]]);
  });

  test("syncs, fetching and pushing", async () => {
    const { repo, teammate } = stack();
    const upstream = teammate.publish("Move on", { "new.txt": "n\n" });
    expect((await launch(repo, ["sync", "--yes", "--push"])).code).toBe(0);
    expect(repo.git("--git-dir=../origin.git", "rev-parse", "tests~4")).toBe(upstream);
  });

  test("prompts on a terminal, opens the host's editor, and keeps piped results apart", async () => {
    const { repo } = messyBranch();
    const editor = repo.script(
      "../editor",
      'test -t 0 && sed -i.bak "/^FIXUP/,\\$d" "$1" && echo "FIXUP: $(git rev-parse HEAD) INTO $(git rev-parse HEAD~2)" >>"$1"',
    );
    const command = ["sh", "-c", '"$0" main --json >../result.json', launcher];
    const terminal = inTerminal(repo, [], { command, ...prepare(repo, { EDITOR: editor }) });
    await terminal.answer("Apply 2 fixups? [Yes]", "e", ENTER);
    await terminal.answer("Enter apply", "e");
    await terminal.answer("4 commits become 3", ENTER);
    await terminal.answer("Apply 1 fixup? [Yes]", ENTER);
    await terminal.answer("See to that now?", "n", ENTER);
    expect((await terminal.ended()).code).toBe(0);
    expect([JSON.parse(repo.read("../result.json")).status, repo.subjects()]).toEqual([
      "applied",
      ["Add the parser", "Add the printer", "fix typo"],
    ]);
  });

  test.each([
    ["commit-msg hook", (repo) => repo.script(".git/hooks/commit-msg", "true"), "tidy"],
    [
      "model command",
      (repo) => repo.config({ "ai-rebase.provider": "command", "ai-rebase.command": "echo NO_CHANGES" }),
      "tidy",
    ],
    ["signing", (repo) => repo.config({ "commit.gpgSign": "true" }), "tidy"],
    ["--verify", (repo) => repo.config({ "ai-rebase.verify": "true" }), "tidy"],
    [
      "LFS",
      (repo) =>
        repo.commit("Use LFS", { ".gitattributes": "*.bin filter=lfs\n" }) &&
        repo.config({ "filter.lfs.process": "git-lfs filter-process" }),
      "sync",
    ],
    [
      "credential helper",
      (repo) => repo.config({ "remote.origin.url": "https://127.0.0.1:1/x", "credential.helper": "osxkeychain" }),
      "sync",
    ],
  ])(
    "refuses before rewriting when a %s needs the host and the host may not be used",
    async (reason, arrange, command) => {
      const { repo } = messyBranch();
      arrange(repo);
      const { code, stdout } = await launch(repo, [command, "main", "--yes", "--json"]);
      expect([code, JSON.parse(stdout).message, repo.backups()]).toEqual([2, expect.stringContaining(reason), []]);
    },
  );

  test("mounts the engine's socket for --verify-image", async () => {
    const repo = divergence({ a: "" }, { b: "" }, { c: "" });
    const { code, stderr } = await launch(repo, [
      "sync",
      "--yes",
      "--verify",
      "test -f b",
      "--verify-image",
      BASE_IMAGE,
    ]);
    expect([code, stderr]).toEqual([0, expect.stringContaining("Verified")]);
  });
});
