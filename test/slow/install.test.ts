import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { copyProject } from "../support/docker.ts";
import { messyBranch } from "../support/histories.ts";
import { expectBothCommandsWork, npm, userEnv } from "../support/install.ts";
import { Repo, sandbox, start } from "../support/repo.ts";

const INSTALL_TIME = { timeout: 900_000 };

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
});
