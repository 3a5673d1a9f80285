import { readGraph } from "../git/commits.ts";
import type { Git } from "../git/git.ts";
import { isWritten, type ReflogEntry, readReflogs, withStart } from "../git/reflog.ts";
import { REMOTES, type Ref, type Refs } from "../git/refs.ts";
import { isBackup } from "../publish/backups.ts";
import type { Base } from "./base.ts";
import type { Graph } from "./straight-line.ts";

/** How strongly a reflog ties a commit to a branch. `OWN` and `EXACT` add up. */
export const OWN = 2;
const EXACT = 1;

/** What history and reflogs say about one branch. */
export interface Lineage {
  name: string;
  /** For a deleted branch, the last tip that HEAD's reflog saw. */
  tip: string;
  ref: Ref | undefined;
  /** Its commits that the base lacks, newest first, along first parents. */
  chain: string[];
  /** Every such commit that it has ever held, with the strength of its claim. */
  claims: Map<string, number>;
  /** The branch that was checked out when this one was made with `git switch -c`. */
  bornOf: string | undefined;
  /** It was reset at some time, so commits that it once held may have been given away rather than rewritten. */
  wasReset: boolean;
  /** Commits that it lost by being rewritten, here or on its remote. Those were not given away. */
  withdrawn: Set<string>;
  /** Commits that were written on it. */
  written: Set<string>;
}

export interface Lineages {
  branches: Lineage[];
  /** Parents that are no local branch: deleted here, or only ever on a remote. */
  deleted: Lineage[];
  base: Lineage;
  graph: Graph;
}

const RESET = /^(reset: |branch: Reset)|forced-update$/;
const FETCHED_REWRITE = /^(fetch|pull)\b.*forced-update$/;
const AMEND = /^commit \(amend\)/;

/** Made or fetched on this branch, as opposed to taken over from another. */
function isOwn({ action }: ReflogEntry, branch: string): boolean {
  const borrowed = /^(branch: |reset: |checkout: )|^merge .*: Fast-forward$|^$/.test(action);
  return !borrowed || /@\{u/.test(action) || action.replace(/: Fast-forward$/, "").endsWith(`/${branch}`);
}

/** Divides HEAD's reflog among the branches that were checked out. A deleted branch has no other log left. */
function readCheckouts(headLog: readonly ReflogEntry[]) {
  const logs = new Map<string, ReflogEntry[]>();
  const firstVisits = new Map<string, string>();
  let current: ReflogEntry[] | undefined;
  let previousId = "";
  for (const entry of headLog.toReversed()) {
    const [, from = "", to] = /^checkout: moving from (\S+) to (\S+)$/.exec(entry.action) ?? [];
    if (to !== undefined) {
      const key = `${to} ${entry.id}`;
      if (entry.id === previousId && !firstVisits.has(key)) firstVisits.set(key, from);
      current = logs.get(to) ?? [];
      logs.set(to, current);
    }
    if (!/^(rebase .*\((?!finish)|ai-rebase)/.test(entry.action)) current?.unshift(entry);
    previousId = entry.id;
  }
  return { logs, firstVisits };
}

export async function readLineages(
  git: Git,
  refs: Refs,
  base: Base,
  remoteParents: readonly Ref[] = [],
): Promise<Lineages> {
  const branches = refs.branches.filter((ref) => !isBackup(ref.name) && !base.refs.includes(ref));
  const others = [
    ...base.refs,
    ...remoteParents.filter(({ fullName }) => !base.refs.some((ref) => ref.fullName === fullName)),
  ];
  const reflogs = await readReflogs(git, ["HEAD", ...[...branches, ...others].map((ref) => ref.fullName)]);
  const logOf = (ref: Ref) => reflogs.get(ref.fullName) ?? [];
  const isRemote = (ref: Ref) => ref.fullName.startsWith(REMOTES);
  for (const ref of others.filter(isRemote)) reflogs.set(ref.fullName, await withStart(git, ref.fullName, logOf(ref)));
  const { logs, firstVisits } = readCheckouts(reflogs.get("HEAD") ?? []);
  const tips = [...branches, ...others, ...[...reflogs.values()].flat()].map(({ id }) => id);
  const graph = await readGraph(git, tips, base.id);

  const chainFrom = (tip: string, stop?: Map<string, number>): string[] => {
    const chain: string[] = [];
    for (let id: string | undefined = tip; id && graph.has(id) && !stop?.has(id); id = graph.get(id)?.[0])
      chain.push(id);
    return chain;
  };
  /** The commits that a log's branch last lost to an action of the given kind. */
  const lostBy = (log: readonly ReflogEntry[], counts: (action: string) => boolean): string[] => {
    const lost = new Set<string>();
    let before: string[] = [];
    for (const { id, action } of log.toReversed()) {
      const after = new Set(chainFrom(id));
      for (const commit of counts(action) ? before : []) lost.add(commit);
      for (const commit of after) lost.delete(commit);
      before = [...after];
    }
    return [...lost];
  };
  const isRewrite = (action: string) => FETCHED_REWRITE.test(action) || AMEND.test(action);
  const lineageOf = (name: string, tip: string, ref: Ref | undefined, log: readonly ReflogEntry[]): Lineage => {
    const claims = new Map<string, number>();
    for (const entry of [...log.toReversed(), { id: tip, action: "" }]) {
      const strength = isOwn(entry, name) ? OWN : 0;
      for (const id of chainFrom(entry.id, claims)) claims.set(id, strength + (id === entry.id ? EXACT : 0));
    }
    const birth = log.at(-1);
    const wasReset = log.some(({ action }, index) => RESET.test(action) && log[index + 1]?.id !== log[index]?.id);
    const bornOf =
      birth?.action.startsWith("branch: Created") && !wasReset ? firstVisits.get(`${name} ${birth.id}`) : undefined;
    const withdrawn = new Set(wasReset ? lostBy(log, isRewrite) : []);
    const written = new Set(log.filter(isWritten).map(({ id }) => id));
    return { name, tip, ref, chain: chainFrom(tip), claims, bornOf, wasReset, withdrawn, written };
  };
  const lostOn = (remote: boolean, counts: (action: string) => boolean) =>
    base.refs.filter((ref) => isRemote(ref) === remote).flatMap((ref) => lostBy(logOf(ref), counts));
  // A purge that was made here and pushed counts like one that was fetched; a reset may be a hand-over.
  const unpublished = new Set(lostOn(true, (action) => action === "update by push"));
  const purged = lostOn(false, (action) => !RESET.test(action)).filter((id) => unpublished.has(id));
  const withdrawn = new Set([...lostOn(true, isRewrite), ...lostOn(false, isRewrite), ...purged]);
  const deleted = [...logs].flatMap(([name, log]) =>
    log[0] && !refs.local(name) ? [lineageOf(name, log[0].id, undefined, log)] : [],
  );
  return {
    branches: branches.map((ref) => lineageOf(ref.name, ref.id, ref, logOf(ref))),
    deleted: [
      ...deleted,
      ...others.slice(base.refs.length).map((ref) => lineageOf(ref.name, ref.id, undefined, logOf(ref))),
    ],
    // A base's other old commits are never left out without a look at their content.
    base: { ...lineageOf(base.name, base.id, undefined, base.refs.flatMap(logOf)), wasReset: true, withdrawn },
    graph,
  };
}
