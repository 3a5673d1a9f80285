// When the launcher builds again, and what it starts before Node.js. The build is a stub that only counts.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT, Repo, start } from "../support/repo.ts";

const BUILD = `const fs = require("node:fs");
process.chdir(__dirname + "/..");
fs.appendFileSync("builds", "x");
fs.rmSync("dist", { recursive: true, force: true });
fs.mkdirSync("dist");
fs.writeFileSync("dist/main.js", "console.log('ran')");`;

const which = (name) => execFileSync("which", [name]).toString().trim();

function installTool() {
  const repo = Repo.create();
  for (const part of ["ai-rebase.sh", "scripts/launcher"]) {
    cpSync(join(PROJECT, part), repo.path(`../tool/${part}`), { recursive: true });
  }
  const empty = ["src/deep/a.ts", "src/deep/b.ts", ".npmrc", "tsconfig.json", "package-lock.json"];
  repo.write(Object.fromEntries(empty.map((name) => [`../tool/${name}`, ""])));
  repo.write({ "../tool/package.json": "{}", "../tool/scripts/build.js": BUILD });
  repo.write({ "../tool/node_modules/esbuild/index.js": "", "../tool/node_modules/.package-lock.json": "" });
  mkdirSync(repo.path("../bin"));
  const run = (args = [], { launcher = repo.path("../tool/ai-rebase.sh"), env = {} } = {}) =>
    start([launcher, ...args], {
      cwd: repo.dir,
      env: { ...repo.env, AI_REBASE_RUNTIME: "node", PATH: `${repo.path("../bin")}:${process.env.PATH}`, ...env },
    }).done;
  return { repo, run, builds: () => repo.read("../tool/builds").length };
}

/** A shim, as a version manager has: the file stays the same while the version changes. */
function shimNode(repo) {
  repo.script("../bin/node", `if [ "$1" = --version ]; then echo "$VERSION"; else exec "${process.execPath}" "$@"; fi`);
}

test.each(["node", ""])("with the runtime %j and no docker, a warm run needs only find and node", async (runtime) => {
  const { repo, run, builds } = installTool();
  await run();
  for (const name of ["bash", "git", "find", "node"]) symlinkSync(which(name), repo.path(`../bin/${name}`));
  const env = { PATH: repo.path("../bin"), AI_REBASE_RUNTIME: runtime };
  expect(await run([], { env })).toMatchObject({ code: 0, stdout: "ran\n", stderr: "" });
  const traced = await run(["-x", repo.path("../tool/ai-rebase.sh")], { launcher: which("bash"), env });
  expect([traced.stderr.match(/^\++ (exec )?node /gm), builds()]).toEqual([["+ exec node "], 1]);
});

test.each([
  ["changed", (repo) => repo.write({ "../tool/src/deep/a.ts": "new" })],
  ["added", (repo) => repo.write({ "../tool/src/deep/c.ts": "" })],
  ["removed", (repo) => rmSync(repo.path("../tool/src/deep/b.ts"))],
])("it builds once more when a source is %s", async (_, change) => {
  const { repo, run, builds } = installTool();
  await run();
  change(repo);
  await run();
  await run();
  expect(builds()).toBe(2);
});

test("it builds once more for another version of Node.js, and refuses one that is too old", async () => {
  const { repo, run, builds } = installTool();
  await run();
  shimNode(repo);
  const under = async (VERSION) => [(await run([], { env: { VERSION } })).code, builds()];
  expect(await under(process.version)).toEqual([0, 1]);
  expect(await under("v99.0.0")).toEqual([0, 2]);
  expect(await under("v99.0.0")).toEqual([0, 2]);
  expect(await under("v20.19.9")).toEqual([2, 2]);
});

test.each([
  ["older", 1e9],
  ["newer", 4e9],
])("a Node.js that is replaced in place by a file whose date is %s is asked again", async (_, date) => {
  const { repo, run } = installTool();
  const install = (version) =>
    repo.script(
      "../bin/node",
      `case $1 in --version) echo ${version} ;; -p) echo "$0" ;; *) exec "${process.execPath}" "$@" ;; esac`,
    );
  install("v22.0.0");
  expect((await run()).code).toBe(0);
  install("v18.0.0");
  utimesSync(repo.path("../bin/node"), date, date);
  const { code, stdout } = await run(["--json"]);
  expect([code, JSON.parse(stdout).message]).toEqual([2, expect.stringContaining("Node.js 20.20")]);
});

test("it finds itself by a relative path, and through a relative link in a linked folder", async () => {
  const { repo, run } = installTool();
  symlinkSync("../tool/ai-rebase.sh", repo.path("../bin/link"));
  symlinkSync("../bin", repo.path("linked"));
  for (const launcher of ["../tool/ai-rebase.sh", "./linked/link"]) {
    expect(await run([], { launcher })).toMatchObject({ code: 0, stdout: "ran\n", stderr: "" });
  }
});
