// Real npm, pnpm and both Yarns, on packages in local folders.
import { beforeAll, describe, expect, test } from "vitest";
import { installPackageManagers, shell, syncAndAgree, useManager } from "../support/package-managers.ts";
import { Repo } from "../support/repo.ts";

beforeAll(installPackageManagers);

const TOOLS = {
  npm: { lock: "package-lock.json", install: "npm install --package-lock-only --ignore-scripts" },
  pnpm: { lock: "pnpm-lock.yaml", install: "pnpm install --lockfile-only --ignore-scripts" },
  "Yarn 1": { lock: "yarn.lock", install: "YARN_IGNORE_SCRIPTS=true yarn install" },
  "Yarn 4": { lock: "yarn.lock", install: "yarn install --mode=update-lockfile" },
};

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const TRACE = 'touch "$HOME/script-ran"';
const scripts = { preinstall: TRACE, postinstall: TRACE, prepare: TRACE, prepack: TRACE };
const scriptRan = (repo) => repo.has("../home/script-ran");

/** A project without a name, whose every package has install scripts. */
function project(tool, dependencies = {}, files = {}) {
  const repo = Repo.empty("shop");
  useManager(repo, tool);
  for (const name of ["a", "b", "z"])
    repo.write({ [`${name}/package.json`]: json({ name, version: "1.0.0", scripts }) });
  repo.write({ ".gitignore": "node_modules\n.yarn\n", "package.json": json({ scripts }), ...files });
  depend(repo, tool, { z: "file:./z", ...dependencies });
  repo.git("branch", "topic");
  return repo;
}

function depend(repo, tool, more) {
  const manifest = JSON.parse(repo.read("package.json"));
  const dependencies = Object.fromEntries(Object.entries({ ...manifest.dependencies, ...more }).sort());
  repo.write({ "package.json": json({ ...manifest, dependencies }) });
  shell(repo, `${TOOLS[tool].install} && rm -f "$HOME/script-ran"`);
  repo.commit(`Depend on ${Object.keys(more)}`);
}

/** main gains a, and topic gains b. */
function diverge(repo, tool, b = "file:./b") {
  depend(repo, tool, { a: "file:./a" });
  repo.git("switch", "-q", "topic");
  depend(repo, tool, { b });
  return repo;
}

function expectUpToDate(repo, tool) {
  expect(Object.keys(JSON.parse(repo.read("package.json")).dependencies)).toEqual(expect.arrayContaining(["a", "b"]));
  shell(repo, TOOLS[tool].install);
  expect(repo.git("status", "--porcelain")).toBe("");
}

test.each(Object.keys(TOOLS))("%s: the lock file is what the tool itself makes, and no script runs", async (tool) => {
  const repo = diverge(project(tool), tool);
  expect(await syncAndAgree(repo)).toMatchObject({ code: 0, text: expect.stringContaining(TOOLS[tool].lock) });
  expect(scriptRan(repo)).toBe(false);
  expectUpToDate(repo, tool);
});

test("npm: a project without a name keeps the one in its lock file, whatever the clone is called", async () => {
  const first = diverge(project("npm"), "npm");
  first.git("switch", "-q", "--detach");
  first.git("worktree", "add", "-q", "../elsewhere", "topic");
  const repo = new Repo(first.root, "elsewhere");
  useManager(repo, "npm");
  expect((await syncAndAgree(repo)).code).toBe(0);
  expect(JSON.parse(repo.read("package-lock.json")).name).toBe("shop");
});

test("pnpm: a lock file in an older format is not converted", async () => {
  const repo = project("pnpm");
  const age = () => {
    const older = repo.read("pnpm-lock.yaml").replace("'9.0'", "'6.0'");
    repo.commit("Use an older format", { "pnpm-lock.yaml": older }, { args: ["--amend"] });
  };
  diverge(repo, "pnpm");
  age();
  repo.git("switch", "-q", "main");
  age();
  repo.git("switch", "-q", "topic");
  expect(await syncAndAgree(repo)).toMatchObject({ code: 3, text: expect.stringContaining('from "6.0" to "9.0"') });
});

describe("the wrong Yarn", () => {
  test.each([
    ["Yarn 4", "Yarn 1", "takes Yarn 3 or later, but `yarn --version` gives 1.22.22"],
    ["Yarn 1", "Yarn 4", "takes Yarn 1, but `yarn --version` gives 4.18.1"],
  ])("a project of %s pauses under %s", async (own, installed, reason) => {
    const repo = diverge(
      project(own, {}, own === "Yarn 4" ? { ".yarnrc.yml": "nodeLinker: node-modules\n" } : {}),
      own,
    );
    useManager(repo, installed);
    expect(await syncAndAgree(repo)).toMatchObject({ code: 3, text: expect.stringContaining(reason) });
    expect(scriptRan(repo)).toBe(false);
    expect(repo.git("diff", "--name-only", "--diff-filter=U")).toBe("yarn.lock");
  });

  test("the release that a project pins is the one that counts", async () => {
    const repo = project("Yarn 4");
    const pinned = repo.read("../bin/yarn").match(/"([^"]+yarn\.js)"/)[1];
    repo.commit("Pin Yarn", { ".yarnrc.yml": `yarnPath: ${JSON.stringify(pinned)}\n` });
    repo.git("branch", "-f", "topic");
    diverge(repo, "Yarn 4");
    useManager(repo, "Yarn 1");
    expect((await syncAndAgree(repo)).code).toBe(0);
    expectUpToDate(repo, "Yarn 4");
  });

  test("a rule of the user's does not get to change the format either", async () => {
    const repo = diverge(project("Yarn 4"), "Yarn 4");
    useManager(repo, "Yarn 1");
    repo.config({ "ai-rebase.regenerate": "yarn.lock=yarn install --ignore-scripts" });
    expect(await repo.json("sync", "--yes")).toMatchObject({
      code: 3,
      text: expect.stringContaining('format of yarn.lock from "10" to "Yarn 1"'),
    });
  });
});

describe("a dependency from git, which Yarn builds as it fetches", () => {
  const APPROVED = {
    ".yarnrc.yml": 'approvedGitRepositories: ["**"]\nnetworkSettings: { localhost: { enableNetwork: true } }\n',
  };
  function library(name) {
    // Without a lock file of npm's, Yarn 4 would download Yarn 1 to build it.
    const files = { "package.json": json({ name, version: "1.0.0", scripts }), "package-lock.json": "{}" };
    return `file://${Repo.create(files, `${name}.git`).dir}`;
  }

  /** Yarn 4 takes no file address, so git is told what this one stands for. */
  function hosted(repo, name) {
    const address = `https://localhost/${name}.git`;
    repo.git("config", "--global", `url.${library(name)}.insteadOf`, address);
    return `${address}#main`;
  }

  test("Yarn 1 runs none of its scripts", async () => {
    const repo = diverge(project("Yarn 1"), "Yarn 1", `git+${library("b")}#main`);
    shell(repo, "yarn cache clean");
    expect((await syncAndAgree(repo)).code).toBe(0);
    expect(scriptRan(repo)).toBe(false);
    expectUpToDate(repo, "Yarn 1");
  });

  test("Yarn 4 is not run for a new one", async () => {
    const repo = project("Yarn 4", {}, APPROVED);
    diverge(repo, "Yarn 4", hosted(repo, "b"));
    expect(await repo.json("sync", "--yes")).toMatchObject({
      code: 3,
      text: expect.stringContaining("Yarn would run the scripts of b@https://localhost/b.git"),
    });
  });

  test("Yarn 4 cannot fetch one that only the manifest has", async () => {
    const repo = diverge(project("Yarn 4", {}, APPROVED), "Yarn 4");
    const manifest = { devDependencies: { c: hosted(repo, "c") }, ...JSON.parse(repo.read("package.json")) };
    repo.commit("Depend on b and c", { "package.json": json(manifest) }, { args: ["--amend"] });
    expect(await syncAndAgree(repo)).toMatchObject({ code: 3, text: expect.stringContaining("not allowed") });
    expect(scriptRan(repo)).toBe(false);
  });

  test("Yarn 4 leaves alone one that the base has", async () => {
    const repo = project("Yarn 4", {}, APPROVED);
    depend(repo, "Yarn 4", { y: hosted(repo, "y") });
    repo.git("branch", "-f", "topic");
    diverge(repo, "Yarn 4");
    shell(repo, "yarn cache clean --all");
    expect((await syncAndAgree(repo)).code).toBe(0);
    expect(scriptRan(repo)).toBe(false);
  });
});

test("Yarn 4: a manifest that it only lays out anew stays as it was written", async () => {
  const files = { "package.json": json({ workspaces: ["web"] }), "web/package.json": json({ name: "web" }) };
  const repo = diverge(project("Yarn 4", {}, files), "Yarn 4");
  const written = json({ name: "web", dependencies: {} });
  repo.commitOn("main", "Add an empty table", { "web/package.json": written });
  expect(await syncAndAgree(repo)).toMatchObject({ code: 0 });
  expect(repo.read("web/package.json")).toBe(written);
  shell(repo, TOOLS["Yarn 4"].install);
  expect(repo.git("status", "--porcelain")).toBe(" M web/package.json");
});
