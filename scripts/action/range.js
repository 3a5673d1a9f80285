// Prints "HEAD UPSTREAM" for the event that started a GitHub workflow. An empty one is left to `check`.
// The checkout alone will not do: under many events it is the default branch, which would always pass.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

const { GITHUB_EVENT_NAME: name, GITHUB_EVENT_PATH: path, GITHUB_BASE_REF: baseRef, UPSTREAM: named } = process.env;
const event = path ? JSON.parse(readFileSync(path, "utf8")) : {};

const git = (...args) => spawnSync("git", args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
const resolve = (rev) => git("rev-parse", "--quiet", "--verify", "--end-of-options", `${rev}^{commit}`).stdout.trim();
const fetch = (source) => git("fetch", "--quiet", "--no-tags", "--end-of-options", "origin", source).status === 0;
const isAncestor = (older, newer) => git("merge-base", "--is-ancestor", older, newer).status === 0;

function refuse(message, hint) {
  console.error(`error: ${message}\nhint: ${hint}`);
  process.exit(2);
}

/** Gets a commit into the clone, and says whether it is there. */
function obtain(id, ...refs) {
  if (!/^[0-9a-f]{40,64}$/.test(id ?? "") || /^0+$/.test(id)) return false;
  return Boolean(resolve(id)) || [...refs, id].some((source) => fetch(source) && resolve(id));
}

function refuseUnfetched() {
  refuse(
    `The commits of this ${name} event are not in the clone, and could not be fetched.`,
    "Let actions/checkout keep its credentials, or run the action on pull_request.",
  );
}

function required(id, ...refs) {
  return obtain(id, ...refs) ? id : refuseUnfetched();
}

/** A checkout of a fork has the fork's copy of the target, which may be older than the event's. */
function targetOf(pull) {
  const branch = baseRef || pull?.base?.ref;
  const copy = branch ? `origin/${branch}` : "";
  const id = pull?.base?.sha;
  return obtain(id) && !(resolve(copy) && isAncestor(id, copy)) ? id : copy;
}

function refuseDefaultBranch(head, branch) {
  const trunk = [branch, "HEAD", "main", "master"].map((each) => each && resolve(`origin/${each}`)).find(Boolean);
  if (named || !trunk || !isAncestor(head, trunk)) return;
  refuse(
    `This ${name} event leads to no commit that the default branch lacks, so nothing would be checked.`,
    "Run the action on pull_request, or check out the branch, or set the upstream input.",
  );
}

function findRange() {
  const { pull_request: pull, merge_group: group, issue, repository } = event;
  if (pull?.head?.sha) return [required(pull.head.sha, `refs/pull/${pull.number}/head`), targetOf(pull)];
  if (group) return [required(group.head_sha), required(group.base_sha)];
  if (issue?.pull_request)
    return [fetch(`refs/pull/${issue.number}/head`) ? resolve("FETCH_HEAD") : refuseUnfetched(), ""];
  if (name === "push") {
    const isDefault = event.ref === `refs/heads/${repository?.default_branch}`;
    return ["", isDefault && obtain(event.before) ? event.before : ""];
  }
  const run = event.workflow_run ?? event.check_suite ?? event.check_run;
  const head = run ? required(run.head_sha) : "";
  refuseDefaultBranch(head || "HEAD", repository?.default_branch);
  return [head, targetOf(run?.pull_requests?.[0])];
}

console.log(findRange().join(" "));
