import { refusal } from "../runtime/failure.ts";
import { didYouMean } from "../runtime/nearest.ts";
import type { Git } from "./git.ts";

export const HEADS = "refs/heads/";
export const REMOTES = "refs/remotes/";

export interface Ref {
  /** Such as `refs/heads/topic`. */
  fullName: string;
  /** Such as `topic` or `origin/topic`. */
  name: string;
  id: string;
  /** The full name of the ref that it tracks, or "". */
  upstream: string;
  /** The full name that a symbolic ref stands for, or "". */
  target: string;
  /** The work tree that has it checked out, or "". */
  workTree: string;
  /** It is checked out in this work tree. */
  isHead: boolean;
}

/** Local and remote-tracking branches at one moment. */
export class Refs {
  private static readonly readings = new WeakMap<Git, Refs>();
  readonly all: readonly Ref[];
  private readonly byFullName: Map<string, Ref>;

  private constructor(all: Ref[]) {
    this.all = all;
    this.byFullName = new Map(all.map((ref) => [ref.fullName, ref]));
  }

  static async read(git: Git): Promise<Refs> {
    const format = "--format=%(refname)%00%(objectname)%00%(upstream)%00%(symref)%00%(worktreepath)%00%(HEAD)%00";
    const fields = await git.fields(["for-each-ref", format, HEADS, REMOTES]);
    const all: Ref[] = [];
    for (let at = 0; at < fields.length; at += 6) {
      const [line = "", id = "", upstream = "", target = "", workTree = "", mark] = fields.slice(at, at + 6);
      const fullName = line.replace(/^\n/, "");
      all.push({
        fullName,
        name: fullName.replace(/^refs\/\w+\//, ""),
        id,
        upstream,
        target,
        workTree,
        isHead: mark === "*",
      });
    }
    const refs = new Refs(all);
    Refs.readings.set(git, refs);
    return refs;
  }

  /** As they were when last read. Good enough for a tip, and never for a decision. */
  static lastRead(git: Git): Refs | undefined {
    return Refs.readings.get(git);
  }

  get branches(): Ref[] {
    return this.all.filter((ref) => ref.fullName.startsWith(HEADS) && !ref.target);
  }

  /** The checked-out branch, unless HEAD is detached or unborn. */
  get head(): Ref | undefined {
    return this.branches.find((ref) => ref.isHead);
  }

  without(gone: readonly Ref[]): Refs {
    const names = new Set(gone.map((ref) => ref.fullName));
    return new Refs(this.all.filter((ref) => !names.has(ref.fullName) && !names.has(ref.target)));
  }

  /** These and one more, unless it is among them. */
  with(ref: Ref): Refs {
    return this.byFullName.has(ref.fullName) ? this : new Refs([...this.all, ref]);
  }

  /** These, and those of `earlier` that have been deleted since. */
  over(earlier: Refs): Refs {
    return new Refs([...this.all, ...earlier.all.filter((ref) => !this.byFullName.has(ref.fullName))]);
  }

  /** Follows a symbolic ref, so `origin/HEAD` gives `origin/main`. */
  get(fullName: string): Ref | undefined {
    const ref = this.byFullName.get(fullName);
    return (ref?.target && this.byFullName.get(ref.target)) || ref;
  }

  local(name: string): Ref | undefined {
    return this.get(HEADS + name);
  }

  remote(name: string): Ref | undefined {
    return this.get(REMOTES + name);
  }
}

export function resolveCommit(git: Git, name: string): Promise<string | undefined> {
  return git
    .attempt(["rev-parse", "--quiet", "--verify", "--end-of-options", `${name}^{commit}`])
    .then(({ code, stdout }) => (code === 0 ? /^[0-9a-f]+$/.exec(stdout.toString().trim())?.[0] : undefined));
}

export interface NamedCommit {
  name: string;
  id: string;
}

/** A branch, tag or commit that the user named. A branch wins over a tag of the same name. */
export async function resolveName(git: Git, refs: Refs, name: string): Promise<NamedCommit> {
  const ref = name === "HEAD" ? undefined : (refs.local(name) ?? refs.remote(name));
  const id = ref?.id ?? (await resolveCommit(git, name));
  if (id !== undefined) return { name, id };
  const names = refs.all.map((known) => known.name);
  const onRemote = names.find((known) => known.endsWith(`/${name}`));
  const guess = onRemote ? `Did you mean ${onRemote}? ` : didYouMean(name, names);
  throw refusal(`There is no branch or commit named ${name}.`, `${guess}Fetch it, or see \`git branch --all\`.`, {
    data: { unknown_name: name },
  });
}

/** The checked-out branch's name; undefined on a detached HEAD. */
export async function headBranch(git: Git): Promise<string | undefined> {
  return (await git.query(["symbolic-ref", "--quiet", "HEAD"]))?.slice(HEADS.length);
}

export async function requireBranch(git: Git, refs: Refs): Promise<Ref> {
  if (refs.head) return refs.head;
  const unborn = await headBranch(git);
  throw unborn === undefined
    ? refusal("HEAD is detached, so there is no branch to work on.", "Make one with `git switch -c <name>`.")
    : refusal(`The branch ${unborn} has no commits yet.`, "Make a first commit, or switch branch.");
}

/** Stands in for a branch, for a command that moves nothing. Git allows no branch to be called HEAD. */
export function standIn(id: string): Ref {
  return { fullName: `${HEADS}HEAD`, name: "HEAD", id, upstream: "", target: "", workTree: "", isHead: true };
}

/** The checked-out branch, or a stand-in for a detached HEAD. */
export async function branchOrHead(git: Git, refs: Refs): Promise<Ref> {
  const id = refs.head ? undefined : await resolveCommit(git, "HEAD");
  return id === undefined ? requireBranch(git, refs) : standIn(id);
}

/** `from` undefined creates the branch. Equal ids only check it. */
export interface BranchUpdate {
  branch: string;
  from: string | undefined;
  to: string;
}

/** Makes all the updates or none, and only if each branch is still at `from`. */
export async function updateBranches(git: Git, updates: readonly BranchUpdate[], reason: string): Promise<void> {
  const commands = updates.map(({ branch, from, to }) => {
    if (from === undefined) return `create ${HEADS}${branch} ${to}\n`;
    return from === to ? `verify ${HEADS}${branch} ${from}\n` : `update ${HEADS}${branch} ${to} ${from}\n`;
  });
  // With start and commit, input that a crash cuts short changes nothing.
  const input = `start\n${commands.join("")}commit\n`;
  await git.bytes(["update-ref", "-m", `ai-rebase: ${reason}`, "--stdin"], { input });
}

/** Enters `commit` in the reflog of a branch that is at `tip`. One process goes there and back, so a kill cannot part them. */
export async function addToReflog(
  git: Git,
  branch: string,
  tip: string,
  commit: string,
  reason: string,
): Promise<void> {
  const step = (from: string, to: string) => `start\nupdate ${HEADS}${branch} ${to} ${from}\ncommit\n`;
  const input = step(tip, commit) + step(commit, tip);
  await git.bytes(["update-ref", "--create-reflog", "-m", `ai-rebase: ${reason}`, "--stdin"], { input });
}

export async function deleteBranches(git: Git, names: readonly string[]): Promise<void> {
  if (names.length > 0) await git.bytes(["branch", "--quiet", "-D", "--", ...names]);
}
