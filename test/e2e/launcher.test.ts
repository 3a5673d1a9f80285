import { readdirSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { describe, expect, onTestFinished, test } from "vitest";
import { messyBranch } from "../support/histories.ts";
import { argumentsOf, launch, stubEngine } from "../support/stub-engine.ts";

const CALLER = `${process.getuid()}:${process.getgid()}`;
const NO_IMAGE = { image: "exit 1" };

function branchOn(engine, options) {
  const { repo } = messyBranch();
  stubEngine(repo, engine, options);
  return repo;
}

const valuesOf = (repo, flag, command = "run") =>
  argumentsOf(repo, command).filter((_, at, all) => all[at - 1] === flag);
const mountsOf = (repo, end) => valuesOf(repo, "--mount").map((mount) => new RegExp(`"${end}=(.*?)"`).exec(mount)[1]);

async function agentAt(repo, folder) {
  repo.write({ [`../${folder}/keep`]: "" });
  const path = repo.path(`../${folder}/Listeners`);
  const server = createServer();
  await new Promise((resolve) => server.listen(path, resolve));
  onTestFinished(() => server.close());
  repo.config({ "remote.origin.url": "git@host.invalid:team/app.git" });
  return { SSH_AUTH_SOCK: path };
}

describe("on a Mac", () => {
  test.each(["desktop", "colima"])(
    "%s is given only the repository, and copies under the home folder",
    async (engine) => {
      const repo = branchOn(engine, { system: "Darwin" });
      repo.write({ "../homebrew/etc/gitconfig": "[core]\nabbrev = 9\n", "../tmp/plan": "", "../ca.pem": "" });
      await launch(repo, ["main", "--plan", repo.path("../tmp/plan"), "--save-plan", repo.path("../tmp/saved")], {
        GIT_CONFIG_NOSYSTEM: undefined,
        GIT_CONFIG_SYSTEM: repo.path("../homebrew/etc/gitconfig"),
        NODE_EXTRA_CA_CERTS: repo.path("../ca.pem"),
      });
      const copies = repo.path("../home/.cache/ai-rebase");
      expect(mountsOf(repo, "source").filter((source) => !source.startsWith(`${copies}/run-`))).toEqual([repo.dir]);
      expect(mountsOf(repo, "target")).toContain(repo.path("../tmp/plan"));
      expect(readdirSync(copies)).toEqual([".gitignore"]);
    },
  );

  test("Docker Desktop's SSH agent is reached through root's group", async () => {
    const repo = branchOn("desktop", { system: "Darwin" });
    await launch(repo, ["sync", "main"], await agentAt(repo, "com.apple.launchd.x"));
    expect(mountsOf(repo, "source")).toContain("/run/host-services/ssh-auth.sock");
    expect(valuesOf(repo, "--group-add")).toContain("0");
  });

  test("an agent that no engine can pass on keeps the run on the host", async () => {
    const repo = branchOn("colima", { system: "Darwin" });
    const env = await agentAt(repo, "com.apple.launchd.x");
    const { stderr } = await launch(repo, ["sync", "main", "--no-fetch", "--dry-run"], env);
    expect([stderr, argumentsOf(repo, "run")]).toEqual([expect.stringContaining("your SSH agent is here"), []]);
  });
});

test.each([
  ["docker", { user: [CALLER], userns: [], security: [] }],
  ["rootless", { user: ["0:0"], userns: [], security: [] }],
  ["selinux", { user: [CALLER], userns: [], security: ["label=disable"] }],
  ["podman", { user: [CALLER], userns: ["keep-id"], security: ["label=disable"] }],
])("under %s the container is the caller, and may read the files", async (engine, expected) => {
  const repo = branchOn(engine);
  await launch(repo, ["main"]);
  const [user, userns, security] = ["--user", "--userns", "--security-opt"].map((flag) => valuesOf(repo, flag));
  expect({ user, userns, security }).toEqual(expected);
});

describe.each([
  ["could not be built", { ...NO_IMAGE, build: "echo no space left; exit 1" }, "no space left"],
  ["could not be started", { run: "echo Mounts denied >&2; exit 125" }, "Mounts denied"],
])("when the image %s", (reason, steps, words) => {
  test("a Docker that was only the default gives way to Node.js", async () => {
    const repo = branchOn("docker", { steps });
    const { code, stderr } = await launch(repo, ["main", "--yes"]);
    expect([code, repo.subjects().length]).toEqual([0, 2]);
    expect(stderr).toMatch(new RegExp(`${words}.*not in Docker: .*${reason}`, "s"));
  });

  test("a Docker that was asked for fails", async () => {
    const repo = branchOn("docker", { steps });
    const { code, stdout } = await launch(repo, ["main", "--yes", "--json"], { AI_REBASE_RUNTIME: "docker" });
    expect([code, JSON.parse(stdout).message, repo.backups()]).toEqual([1, expect.stringContaining(reason), []]);
  });
});

test.each([
  [
    "a filter",
    ["absorb", "main", "-ya"],
    (repo) => {
      repo.commit("Scrub the settings", { ".gitattributes": "*.env filter=scrub\n" });
      repo.config({ "filter.scrub.clean": "cat" });
    },
  ],
  [
    "pre-commit hook",
    ["absorb", "-y", "--", "--help.txt", "-h"],
    (repo) => repo.script(".git/hooks/pre-commit", "true"),
  ],
  ["pre-commit hook", ["absorb", "main", "-y"], (repo) => repo.script(".git/hooks/pre-commit", "true")],
  [
    "npm settings",
    ["sync", "main"],
    (repo) => repo.commit("Lock", { "web/package-lock.json": "{}", "../home/.npmrc": "fund=false\n" }),
  ],
  [
    "paused sync's --verify",
    ["sync", "--continue"],
    async (repo) => {
      repo.commitOn("main", "Add another parser", { "src/parser.txt": "other\n" });
      await repo.run("sync", "--yes", "--verify", "true");
    },
  ],
  ["plan's path", ["main", "--save-plan", "out/plan.txt"], (repo) => symlinkSync("../tmp", repo.path("out"))],
])("no container is started when it would miss %s", async (reason, args, arrange) => {
  const repo = branchOn("docker");
  await arrange(repo);
  const { code, stderr } = await launch(repo, args, { AI_REBASE_RUNTIME: "docker" });
  expect([code, stderr, argumentsOf(repo, "run")]).toEqual([2, expect.stringContaining(reason), []]);
});

test("a pre-commit hook does not keep a tidy out of the container", async () => {
  const repo = branchOn("docker");
  repo.script(".git/hooks/pre-commit", "true");
  await launch(repo, ["main"]);
  expect(argumentsOf(repo, "run")).toContain("main");
});

test("a build that failed is not tried again for every command", async () => {
  const repo = branchOn("docker", { steps: { ...NO_IMAGE, build: "exit 1" } });
  for (const _ of [1, 2]) expect((await launch(repo, ["main", "--instruct"])).code).toBe(0);
  expect(valuesOf(repo, "--tag", "build")).toHaveLength(1);
});

test("a command that has started in the container is not run again on the host", async () => {
  const run = 'cd "$HOME"/.cache/ai-rebase/run-*/shared && mkdir claim; exit 125';
  const repo = branchOn("docker", { steps: { run } });
  expect([(await launch(repo, ["main", "--yes"])).code, repo.backups()]).toEqual([1, []]);
});

describe("on a company's network", () => {
  const CERTIFICATE = "-----BEGIN CERTIFICATE-----\nours\n-----END CERTIFICATE-----\n";

  test("the build and the container get the proxy by name, and certificates without their key", async () => {
    const build = 'for last; do :; done; cp "$last/certificates.pem" "$HOME/"';
    const repo = branchOn("docker", { steps: { ...NO_IMAGE, build } });
    repo.write({ "../ca.pem": `${CERTIFICATE}the key\n` });
    await launch(repo, ["main"], {
      HTTPS_PROXY: "http://me:hunter2@proxy.invalid:3128",
      NO_PROXY: "inside.invalid",
      NODE_EXTRA_CA_CERTS: repo.path("../ca.pem"),
    });
    const names = expect.arrayContaining(["HTTPS_PROXY", "NO_PROXY"]);
    expect([valuesOf(repo, "--build-arg", "build"), valuesOf(repo, "--env")]).toEqual([names, names]);
    expect(valuesOf(repo, "--env")).toContainEqual(expect.stringMatching(/^NODE_EXTRA_CA_CERTS=/));
    expect([...argumentsOf(repo, "build"), ...argumentsOf(repo, "run")].join()).not.toContain("hunter2");
    const bundle = repo.read("../home/certificates.pem");
    expect([bundle.startsWith(CERTIFICATE), bundle.includes("the key")]).toEqual([true, false]);
  });

  test.each([
    ["docker", ["host"], 0],
    ["rootless", [], 2],
  ])("under %s, a proxy on loopback is joined or the container is refused", async (engine, networks, code) => {
    const repo = branchOn(engine);
    const env = { HTTPS_PROXY: "http://127.0.0.1:1", AI_REBASE_RUNTIME: "docker" };
    const result = await launch(repo, ["sync", "main"], env);
    expect([valuesOf(repo, "--network"), result.code]).toEqual([networks, code]);
  });
});
