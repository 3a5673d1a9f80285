import { type Branch, readBranchAt } from "../../branches/branch.ts";
import { findUpstream } from "../../branches/upstream.ts";
import { type Commit, isAncestor, readCommits } from "../../git/commits.ts";
import { NOBODY } from "../../git/identity.ts";
import { branchOrHead, type Ref, Refs, resolveCommit, resolveName, standIn } from "../../git/refs.ts";
import type { Repository } from "../../git/repository.ts";
import { createScratch } from "../../git/scratch.ts";
import { isShallow } from "../../git/shallow.ts";
import { type Finding, findProblems } from "../../inspect/findings.ts";
import { isBackup } from "../../publish/backups.ts";
import { Failure, refusal } from "../../runtime/failure.ts";
import { commandLine, shortId } from "../../runtime/words.ts";
import { runAlongside } from "../../store/exclusive.ts";
import { mergeFindings, ownCommits, readStack, type StackFinding } from "./stack.ts";

/** What GitHub, GitLab and Azure Repos call the merge that they make to test a pull request. */
const FORGE_SUBJECT =
  /^Merge ([0-9a-f]{40,64} into [0-9a-f]{40,64}|.* into refs\/merge-requests\/\d+\/\w+|pull request \d+ from \S+ into \S+)$/;

export interface CheckOptions {
  upstream: string | undefined;
  head: string | undefined;
  root: boolean;
  stack: boolean;
  /** A warning stops the branch too. */
  strict: boolean;
}

export interface Verdict {
  branch: Branch;
  /** The merge into the upstream whose second parent was checked. */
  testMerge: Commit | undefined;
  /** How many commits were checked. */
  commits: number;
  /** With `--stack`, each of its branches, parents first. */
  stack: { branch: string; head: string; commits: number; ready: boolean }[] | undefined;
  findings: StackFinding[];
  ready: boolean;
}

async function findHead({ git }: Repository, refs: Refs, name: string | undefined): Promise<Ref> {
  if (name === undefined || name === "HEAD") return branchOrHead(git, refs);
  const local = refs.local(name.replace(/^refs\/heads\//, ""));
  return local ?? { ...standIn((await resolveName(git, refs, name)).id), name, isHead: false };
}

/** Reads the branch, or the one that a forge has merged into its target to test it. */
async function readProposed(repo: Repository, options: CheckOptions): Promise<Pick<Verdict, "branch" | "testMerge">> {
  const { git } = repo;
  const refs = await Refs.read(git);
  const head = await findHead(repo, refs, options.head);
  const read = (ref: Ref, upstream: string | undefined) =>
    readBranchAt(repo, refs, ref, { upstream, root: options.root, stack: options.stack ? "ignore" : "spare" });
  const [tip] = options.root || refs.local(head.name) ? [] : await readCommits(git, [head.id]);
  const [target, proposed, third] = tip?.parents ?? [];
  if (!tip || !target || !proposed || third)
    return { branch: await read(head, options.upstream), testMerge: undefined };

  const line =
    options.upstream === undefined
      ? await findUpstream(repo, refs, { id: head.id, branch: undefined })
      : await resolveName(git, refs, options.upstream);
  const hasTarget = line !== undefined && (await isAncestor(git, target, line.id));
  const isTest = hasTarget ? !(await isAncestor(git, proposed, line.id)) : FORGE_SUBJECT.test(tip.subject);
  if (!isTest) return { branch: await read(head, options.upstream), testMerge: undefined };
  // The forge's target may be newer than what was fetched, and its commits are not the branch's.
  return { branch: await read({ ...head, id: proposed }, hasTarget ? line.name : target), testMerge: tip };
}

/** How to get to a commit that was named, so that no suggested fix rewrites the branch that happens to be checked out. */
async function wayTo(repo: Repository, { refs }: Branch, name: string | undefined): Promise<string | undefined> {
  if (name === undefined) return undefined;
  const { id, fullName } = await findHead(repo, refs, name);
  const holders = refs.branches.filter((ref) => ref.id === id && !isBackup(ref.name));
  const branch = holders.find((ref) => ref.fullName === fullName) ?? holders.find(({ isHead }) => isHead) ?? holders[0];
  if (branch) return branch.isHead ? undefined : commandLine("git", "switch", branch.name);
  if (id === (await resolveCommit(repo.git, "HEAD"))) return undefined;
  return commandLine("git", "switch", "-c", `tidy-${shortId(id)}`, shortId(id));
}

/** A clone made for CI often lacks the other branches as well as the old commits, so one command gets both. */
function withDeepening(repo: Repository, error: unknown): unknown {
  if (!(error instanceof Failure) || !isShallow(repo) || error.hint.startsWith("Did you mean")) return error;
  const { remotes } = repo.config;
  const remote = remotes.includes("origin") ? "origin" : (remotes[0] ?? "origin");
  const fetch = commandLine("git", "fetch", "--unshallow", remote, `+refs/heads/*:refs/remotes/${remote}/*`);
  return refusal(
    error.message.includes("shallow") ? error.message : `${error.message} This clone is shallow.`,
    `Deepen it with \`${fetch}\`. In GitHub Actions set fetch-depth: 0, and in GitLab CI GIT_DEPTH: 0.`,
  );
}

/** Needs no identity and no lock, and writes nothing to the repository. */
export async function check(repo: Repository, options: CheckOptions): Promise<Verdict> {
  const { branch, testMerge } = await readProposed(repo, options).catch((error: unknown) => {
    throw withDeepening(repo, error);
  });
  // A person may have made that merge, and left markers in it.
  const commits = testMerge && !FORGE_SUBJECT.test(testMerge.subject) ? [...branch.commits, testMerge] : branch.commits;
  const stack = options.stack && !testMerge ? await readStack(repo, branch) : [{ ...branch, commits }];
  // The scratch repository keeps attributes from hiding a diff, and takes what a partial clone has to fetch.
  const lists = await runAlongside(repo, async (tempDir) => {
    const { git } = createScratch(repo, tempDir, NOBODY);
    const found: Finding[][] = [];
    for (const member of stack) {
      const way = await wayTo(repo, member, member.ref === branch.ref ? options.head : member.ref.name);
      found.push(await findProblems(repo, git, { ...member, way }, { parseEveryFile: true }));
    }
    return found;
  });
  const findings: StackFinding[] = options.stack ? mergeFindings(stack, lists) : lists.flat();
  const passes = ({ level }: Finding) => level !== "error" && !options.strict;
  const verdict = { branch, testMerge, findings, ready: findings.every(passes) };
  if (!options.stack) return { ...verdict, commits: branch.commits.length, stack: undefined };
  return {
    ...verdict,
    commits: new Set(stack.flatMap(ownCommits)).size,
    stack: stack.map((member) => ({
      branch: member.ref.name,
      head: member.ref.id,
      commits: ownCommits(member).length,
      ready: findings.filter((finding) => finding.branch === member.ref.name).every(passes),
    })),
  };
}
