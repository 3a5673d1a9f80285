import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { copyProject } from "../support/docker.ts";
import { divergence, messyBranch } from "../support/histories.ts";
import { PROJECT, Repo, sandbox, start } from "../support/repo.ts";

const INSTALL_TIME = { timeout: 900_000 };

/** The user's own npm settings, without those that `npm test` exports for this project. */
const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_ENV|VITEST)/.test(name)),
);

async function npm(cwd, ...args) {
  const result = await start(["npm", ...args, "--prefer-offline", "--no-audit", "--no-fund"], { cwd, env: userEnv })
    .done;
  expect(result).toMatchObject({ code: 0 });
}

async function expectBothCommandsWork(binDir) {
  for (const command of [["ai-rebase"], ["git", "ai-rebase"]]) {
    const { repo } = messyBranch();
    const { code } = await start([...command, "main", "--yes"], {
      cwd: repo.dir,
      env: { ...repo.env, PATH: `${binDir}:${repo.env.PATH}` },
    }).done;
    expect([code, repo.subjects().length]).toEqual([0, 2]);
  }
  const repo = divergence(
    { "a.py": "import a\n" },
    { "a.py": "import a\nimport b\n" },
    { "a.py": "import a\nimport c\n" },
  );
  const run = (...command) =>
    start(command, { cwd: repo.dir, env: { ...repo.env, PATH: `${binDir}:${repo.env.PATH}` } }).done;
  expect((await run("ai-rebase", "sync", "--yes")).code, "the grammars are installed").toBe(0);
  const linkManual = /```sh\n(mkdir.*?)```/s.exec(readFileSync(join(PROJECT, "docs/commands.md"), "utf8"))[1];
  execFileSync("sh", ["-ec", linkManual], { env: { ...userEnv, npm_config_prefix: join(binDir, "..") } });
  expect((await run("git", "ai-rebase", "--help")).stdout).toMatch(/GIT-AI-REBASE.*--instruct/s);
  const licences = readFileSync(join(binDir, "../lib/node_modules/ai-rebase/dist/LICENSES.txt"), "utf8");
  expect(licences).toMatch(/^@google\/generative-ai [\d.]+\s+Apache License/m);
}

function freshClone() {
  const source = new Repo(sandbox(), "source");
  copyProject(source.dir);
  source.git("init", "-q");
  source.commit("Take a copy");
  return source;
}

test("from a packed tarball", INSTALL_TIME, async () => {
  const { dir, root } = freshClone();
  await npm(dir, "pack", "--pack-destination", root);
  await npm(
    root,
    "install",
    "--global",
    "--prefix",
    join(root, "prefix"),
    `./${readdirSync(root).find((name) => name.endsWith(".tgz"))}`,
  );
  await expectBothCommandsWork(join(root, "prefix/bin"));
});

test("from a git URL", INSTALL_TIME, async () => {
  const { dir, root } = freshClone();
  await npm(
    root,
    "install",
    "--global",
    "--install-links",
    "--allow-git=all",
    "--prefix",
    join(root, "prefix"),
    `git+file://${dir}`,
  );
  await expectBothCommandsWork(join(root, "prefix/bin"));
});

describe("ai-rebase.sh with no engine", () => {
  test("installs and builds by itself the first time, and only then", INSTALL_TIME, async () => {
    const { repo } = messyBranch();
    const launcher = copyProject(join(repo.root, "the tool"));
    const env = {
      ...userEnv,
      GIT_CONFIG_GLOBAL: join(repo.root, "home/.gitconfig"),
      DOCKER_HOST: `unix://${repo.root}/none.sock`,
      npm_config_prefer_offline: "true",
    };
    const run = (...args) => start([launcher, ...args], { cwd: repo.dir, env }).done;
    const first = await run("main", "--yes", "--offline", "--json");
    expect([JSON.parse(first.stdout).status, first.stderr]).toEqual(["applied", expect.stringContaining("Installing")]);
    expect(await run("undo", "--yes")).toMatchObject({ code: 0, stderr: "" });
  });

  test("and no Node.js, says what to install", async () => {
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
  expect([complete("--ins"), complete("sync", "--c"), complete("mai"), complete("ma").length, repo.has("ran")]).toEqual(
    [["--instruct"], ["--check", "--continue"], ["main"], 2, false],
  );
});
