// The action and the GitLab job, on what each forge gives a runner.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { PROJECT, Repo, start, TOOL } from "../support/repo.ts";

const read = (name) => readFileSync(join(PROJECT, name), "utf8");
const STEP = parse(read("action.yml")).runs.steps[0].run;
const JOB = parse(/### GitLab CI.*?```yaml\n(.*?)```/s.exec(read("docs/check.md"))[1]).ready.script.join("\n");

/** A forge whose main has a WIP commit, with a request on top that no branch of the runner's clone holds. */
function request(subject) {
  const forge = Repo.create();
  const old = forge.id("main");
  forge.git("switch", "-q", "main");
  const base = forge.commit("WIP: start the lexer", { lexer: "one\n" });
  forge.git("switch", "-q", "--detach");
  const head = forge.commit(subject, { parser: "one\n" });
  forge.git("update-ref", "refs/pull/1/head", head);
  forge.git("switch", "-q", "main");
  forge.git("clone", "-q", `file://${forge.dir}`, "../runner");
  return { runner: new Repo(forge.root, "runner"), old, base, head };
}

async function exitOf(runner, script, env) {
  const options = { cwd: runner.dir, env: { ...runner.env, ...env } };
  return (await start(["bash", "-eo", "pipefail", "-c", script], options).done).code;
}

function runAction(runner, name, event) {
  runner.write({ "../event.json": JSON.stringify({ repository: { default_branch: "main" }, ...event }) });
  return exitOf(runner, STEP, {
    AI_REBASE_RUNTIME: "node",
    GITHUB_ACTION_PATH: PROJECT,
    GITHUB_EVENT_NAME: name,
    GITHUB_EVENT_PATH: runner.path("../event.json"),
  });
}

const pull = ({ base, head }) => ({
  pull_request: { number: 1, head: { sha: head }, base: { ref: "main", sha: base } },
});

test.each([
  ["pull_request_target", pull],
  ["pull_request_review", pull],
  ["issue_comment", () => ({ issue: { number: 1, pull_request: {} } })],
  ["workflow_run", ({ head }) => ({ workflow_run: { head_sha: head, pull_requests: [] } })],
  ["merge_group", ({ base, head }) => ({ merge_group: { base_sha: base, head_sha: head } })],
])("under %s the action judges the request, and leaves the checkout alone", async (name, eventFor) => {
  for (const [subject, code] of Object.entries({ "WIP: add the parser": 5, "Add the parser": 0 })) {
    const made = request(subject);
    expect([await runAction(made.runner, name, eventFor(made)), made.runner.id("HEAD")]).toEqual([code, made.base]);
  }
});

test.each([
  ["pull_request_target", pull({ head: "1".repeat(40) })],
  ["pull_request_target", {}],
  ["workflow_dispatch", {}],
])("under %s the action fails if it has nothing to judge", async (name, event) => {
  expect(await runAction(request("Add the parser").runner, name, event)).toBe(2);
});

test("a push to the default branch is judged by what it added", async () => {
  const { runner, old, base } = request("Add the parser");
  const push = (before) => runAction(runner, "push", { ref: "refs/heads/main", before });
  expect([await push(old), await push(base)]).toEqual([5, 0]);
});

test.each([
  ["Add the parser", 0],
  ["WIP: add the parser", 5],
])("in a fork whose main is old, %j alone is judged", async (subject, code) => {
  const made = request(subject);
  const { runner, old, base } = made;
  runner.git("fetch", "-q", "origin", "refs/pull/1/head");
  runner.git("switch", "-q", "--detach", "FETCH_HEAD");
  runner.git("update-ref", "refs/remotes/origin/main", old);
  runner.git("-C", "../repo", "update-ref", "refs/heads/main", old);
  runner.script("../bin/ai-rebase", `exec ${TOOL.map((word) => `'${word}'`).join(" ")} "$@"`);
  const gitLab = {
    PATH: `${runner.path("../bin")}:${runner.env.PATH}`,
    CI_MERGE_REQUEST_TARGET_BRANCH_NAME: "main",
    CI_MERGE_REQUEST_DIFF_BASE_SHA: base,
  };
  expect([await exitOf(runner, JOB, gitLab), await runAction(runner, "pull_request", pull(made))]).toEqual([
    code,
    code,
  ]);
});
