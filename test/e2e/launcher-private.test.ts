// What the launcher does with keys, credentials and git's settings.
import { spawnSync } from "node:child_process";
import { realpathSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { Repo } from "../support/repo.ts";
import { argumentsOf, launch, stubEngine } from "../support/stub-engine.ts";

const SECRET = "not-for-any-disk";
const ONLY_DOCKER = { AI_REBASE_RUNTIME: "docker" };

function withRemote({ url = "git@forge.invalid:team/app.git", engine = "docker", ssh = "exit 1", ...options } = {}) {
  const repo = Repo.create();
  stubEngine(repo, engine, options);
  repo.script("../bin/ssh", ssh);
  repo.config({ "remote.origin.url": url });
  return repo;
}

async function placeOfSync(repo) {
  const { code, stderr } = await launch(repo, ["sync", "main"], ONLY_DOCKER);
  if (argumentsOf(repo, "run").length > 0) return "container";
  expect([code, stderr]).toEqual([2, expect.stringContaining("cannot run in Docker")]);
  return "host";
}

test.each([
  ["host", "Host *\n\tUseKeychain yes"],
  ["host", "Host other\n  usekeychain=yes"],
  ["host", "Host *\r\n\tIdentityAgent ~/.1password/agent.sock"],
  ["host", "ControlMaster auto\nControlPath ~/.ssh/cm-%C"],
  ["host", "Host a *.invalid\n ProxyJump gate"],
  ["host", "Host other\n Port 2\nMatch exec true\n User me"],
  ["host", "Include conf.d/*"],
  ["host", "PKCS11Provider /usr/lib/card.so"],
  ["host", "IdentityFile ~/keys/work"],
  ["host", "IdentityFile ~/.ssh/%h"],
  ["host", "UserKnownHostsFile ~/hosts"],
  ["host", "StrictHostKeyChecking accept-new"],
  ["host", "Host forge.invalid\n HostName localhost"],
  ["container", '# ProxyCommand none\n\nHost=forge.invalid\r\n\tUser git\r\n\tIdentityFile = "~/.ssh/my key" # work'],
  ["container", "Host box\n HostName 127.0.0.1\n ProxyCommand nc %h\n IdentityFile /vm/key\nHost *\n Port 22"],
])("sync runs in the %s with the SSH config %j", async (place, config) => {
  const repo = withRemote();
  repo.write({ "../home/.ssh/config": config });
  expect(await placeOfSync(repo)).toBe(place);
});

test.each([
  ["host", "a remote on localhost", { url: "git@localhost:app.git" }, {}],
  ["host", "a jump host for the whole machine", { ssh: "echo proxyjump gate" }, {}],
  ["host", "a security key", {}, { "../home/.ssh/id_ed25519_sk": "" }],
  [
    "container",
    "no SSH remote",
    { url: "https://forge.invalid:8443/app" },
    { "../home/.ssh/config": "UseKeychain yes" },
  ],
])("sync runs in the %s with %s", async (place, _, options, files) => {
  const repo = withRemote(options);
  repo.write(files);
  expect(await placeOfSync(repo)).toBe(place);
});

test("a launcher that is killed leaves no copy of a secret, and none was on a command line", async () => {
  const repo = withRemote({ steps: { run: "kill -KILL $PPID" } });
  const files = [".ssh/id_ed25519", ".netrc", ".git-credentials", "dotfiles/work", "client.key"];
  repo.write(Object.fromEntries([...files, ".ssh/unused"].map((name) => [`../home/${name}`, SECRET])));
  repo.write({ "../home/.ssh/config": "IdentityFile ~/.ssh/work\n" });
  symlinkSync("../dotfiles/work", repo.path("../home/.ssh/work"));
  repo.git("config", "--global", "http.extraHeader", `Authorization: ${SECRET}`);
  repo.git("config", "--global", "http.sslKey", "~/client.key");
  const pem = (label, text) => `-----BEGIN ${label}-----\n${text}\n-----END ${label}-----\n`;
  repo.write({ "../ca.pem": pem("PRIVATE KEY", SECRET) + pem("CERTIFICATE", "ours") });
  repo.config({ "http.sslCAInfo": repo.path("../ca.pem") });
  await launch(repo, ["sync", "main"], { ...ONLY_DOCKER, NODE_EXTRA_CA_CERTS: repo.path("../ca.pem") });
  const holding = (text) =>
    spawnSync("grep", ["-rl", text, "home/.cache", "tmp", "docker-run"], { cwd: repo.root }).stdout.toString();
  expect([holding("^ours"), holding(SECRET)]).toEqual([expect.stringContaining("NODE_EXTRA_CA_CERTS"), ""]);
  const mounts = argumentsOf(repo, "run").filter((word) => word.endsWith(",readonly"));
  for (const name of files) expect(mounts.join()).toContain(`"source=${realpathSync(repo.path(`../home/${name}`))}"`);
  expect(mounts.join()).not.toContain("unused");
});

test.each([
  ["host", "desktop"],
  ["container", "docker"],
])("a key outside the home folder means the %s under %s", async (place, engine) => {
  const repo = withRemote({ engine });
  repo.write({ "../vault/key": SECRET, "../home/.ssh/known_hosts": "" });
  symlinkSync(repo.path("../vault/key"), repo.path("../home/.ssh/id_rsa"));
  expect(await placeOfSync(repo)).toBe(place);
});

test("refs that are kept elsewhere keep the run on the host", async () => {
  const repo = withRemote();
  const env = { ...ONLY_DOCKER, GIT_REFERENCE_BACKEND: `${repo.has(".git/reftable") ? "reftable" : "files"}://.` };
  const { stderr } = await launch(repo, ["log", "HEAD"], env);
  expect([stderr, argumentsOf(repo, "run")]).toEqual([expect.stringContaining("refs are kept"), []]);
});

test("the container gets the settings that git resolved here, in order and unchanged", async () => {
  const repo = withRemote({ steps: { run: 'printf %s "$LAUNCHER_GIT_CONFIG" >"$HOME/passed"' } });
  const condition = (branch) => `[includeIf "onbranch:${branch}"]\npath = ${branch}.inc\n`;
  repo.write({
    "../home/.gitconfig": `[user]\nemail = home@example.com\n${condition("topic")}${condition("main")}[a]\nbare\nempty =\n`,
    "../home/topic.inc": "[user]\nemail = work@example.com\n",
    "../home/main.inc": "[user]\nemail = wrong@example.com\n",
  });
  const [key, value] = ['url.a."b\\c é.insteadof', ' "x" \\n & $(y) #;\n\tz\\'];
  repo.git("config", "--global", key, value);
  await launch(repo, ["main"]);
  expect(repo.git("config", "--file", "../home/passed", "--list", "-z").split("\0")).toEqual([
    "user.email\nhome@example.com",
    "user.email\nwork@example.com",
    "a.bare",
    "a.empty\n",
    `${key}\n${value}`,
    "",
  ]);
});
