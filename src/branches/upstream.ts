import { distance } from "../git/commits.ts";
import type { Config } from "../git/config.ts";
import { type FirstParentLink, readFirstParents } from "../git/first-parents.ts";
import { isWritten, type ReflogEntry, readReflogs } from "../git/reflog.ts";
import { HEADS, REMOTES, type Ref, type Refs } from "../git/refs.ts";
import { branchOf, defaultRemote, splitRemoteName, trackedBranch } from "../git/remotes.ts";
import type { Repository } from "../git/repository.ts";
import { isBackup } from "../publish/backups.ts";
import { unique } from "../runtime/collections.ts";
import { isUser } from "./authorship.ts";
import { isLongLived, seniority, TRUNK_NAMES } from "./long-lived.ts";

/** Any commit, and the local branch that it is the tip of, if there is one. */
export interface Tip {
  id: string;
  branch: string | undefined;
}

/** A branch that a tip may have grown from: a long-lived one, or somebody's work in progress on a remote. */
export interface UpstreamCandidate {
  kind: "long-lived" | "parent";
  ref: Ref;
}

/** What one reading of history and reflogs says about the tip. */
interface UpstreamFacts {
  config: Config;
  refs: Refs;
  branch: string | undefined;
  /** Its commits that the trunk lacks, newest first. */
  chain: FirstParentLink[];
  firstParents: Map<string, string>;
  logs: Map<string, ReflogEntry[]>;
  /** The branch's own reflog. */
  log: ReflogEntry[];
  /** The names of what it tracks and of what it was made from. */
  origins: string[];
}

/** A remote's default branch, as far as is known here. */
export function defaultOn(refs: Refs, remote: string): Ref | undefined {
  return ["HEAD", ...TRUNK_NAMES].map((name) => refs.remote(`${remote}/${name}`)).find(Boolean);
}

/** The line to assume when history points at no other. `remotes` are tried before the branch's own. */
export function findTrunk(config: Config, refs: Refs, { branch }: Tip, remotes: readonly string[]): Ref | undefined {
  const onRemotes = [...remotes, defaultRemote(config, branch ?? "") ?? "origin"].map((name) => defaultOn(refs, name));
  const found = [...onRemotes, ...TRUNK_NAMES.map((name) => refs.local(name))].find(Boolean);
  if (found) return found;
  const rank = (ref: Ref) => 2 * seniority(branchOf(config, ref)) + Number(ref.fullName.startsWith(HEADS));
  return refs.all
    .filter((ref) => !ref.target && branchOf(config, ref) !== branch && !isBackup(ref.name))
    .filter((ref) => isLongLived(config, branchOf(config, ref)))
    .sort((a, b) => rank(a) - rank(b))[0];
}

function listCandidates(config: Config, refs: Refs, { branch }: Tip, trunk: Ref | undefined): UpstreamCandidate[] {
  const remote = refs.all.filter((ref) => ref.fullName.startsWith(REMOTES) && !ref.target);
  const pushed = new Set(remote.map((ref) => branchOf(config, ref)));
  // A long-lived branch that has been shared grew from none of those that were cut from it.
  if (branch && isLongLived(config, branch) && (pushed.has(branch) || TRUNK_NAMES.includes(branch))) return [];
  return [...remote, ...refs.branches.filter(({ name }) => !pushed.has(name))].flatMap((ref): UpstreamCandidate[] => {
    const name = branchOf(config, ref);
    if (ref.fullName === trunk?.fullName || name === branch || isBackup(name)) return [];
    if (isLongLived(config, name) || refs.remote(`${splitRemoteName(config, ref.fullName)?.remote}/HEAD`) === ref)
      return [{ kind: "long-lived", ref }];
    return ref.fullName.startsWith(REMOTES) ? [{ kind: "parent", ref }] : [];
  });
}

function findOrigins(config: Config, branch: string, log: ReflogEntry[], headLog: ReflogEntry[]): string[] {
  const tracked = trackedBranch(config, branch);
  const birth = log.at(-1);
  const source = /^branch: Created from (?:refs\/\w+\/)?(.+)$/.exec(birth?.action ?? "")?.[1];
  const visit = headLog.findLast(({ id, action }) => id === birth?.id && action.endsWith(` to ${branch}`));
  const madeFrom = source === "HEAD" ? /^checkout: moving from (\S+)/.exec(visit?.action ?? "")?.[1] : source;
  const trackedName = tracked?.remote === "." ? tracked.branch : tracked && `${tracked.remote}/${tracked.branch}`;
  // Higher up a stack, the line is what the branch below tracks.
  const below = madeFrom === undefined ? undefined : trackedBranch(config, madeFrom);
  const inherited = below && below.branch !== madeFrom ? `${below.remote}/${below.branch}` : undefined;
  return [trackedName, madeFrom, inherited].flatMap((name) => name ?? []);
}

function tipsOf(logs: UpstreamFacts["logs"], ref: Ref): string[] {
  return [ref.id, ...(logs.get(ref.fullName) ?? []).map(({ id }) => id)];
}

/** How many commits of the chain lie above the newest that `ref` has, or once had, along its first parents. */
function countAbove({ chain, firstParents, logs }: UpstreamFacts, ref: Ref): number {
  const held = new Set<string>();
  for (const tip of tipsOf(logs, ref))
    for (let id: string | undefined = tip; id && !held.has(id); id = firstParents.get(id)) held.add(id);
  const fork = chain.findIndex(({ id }) => held.has(id));
  return fork < 0 ? chain.length : fork;
}

function isOrigin({ config, origins }: UpstreamFacts, ref: Ref): boolean {
  return origins.includes(ref.name) || origins.includes(branchOf(config, ref));
}

/** The shared commits went from the branch to `ref`, not the other way round. */
function wasPushedThere({ chain, log, logs }: UpstreamFacts, ref: Ref, above: number): boolean {
  const written = new Set(log.filter(isWritten).map(({ id }) => id));
  const moved = new Set(log.filter(({ action }) => /^(rebase|ai-rebase)/.test(action)).map(({ id }) => id));
  const pushes = (logs.get(ref.fullName) ?? []).filter(({ action }) => action === "update by push");
  return (
    written.has(chain[above]?.id ?? "") ||
    pushes.some(({ id }) => written.has(id) || (moved.has(id) && id === chain[above]?.id && above === 0))
  );
}

/** Sharing commits is not enough: so do a sibling, a child, and the branch's own copy under another name. */
function isParent(facts: UpstreamFacts, ref: Ref, above: number): boolean {
  const { config, refs, branch, chain, logs } = facts;
  const isMine = ({ author }: FirstParentLink) => isUser(config, author);
  const name = branchOf(config, ref);
  if (!chain.slice(above).some(isMine)) {
    const endedThere = tipsOf(logs, ref).includes(chain[above]?.id ?? "");
    return isOrigin(facts, ref) ? !name.endsWith(`/${branch}`) : endedThere && chain.slice(0, above).some(isMine);
  }
  // The user's own local branch is a member of the stack, and moves with it.
  if (refs.local(name) || name.endsWith(`/${branch}`)) return false;
  const pushesThere =
    /^(upstream|tracking)$/.test(config.get("push.default") ?? "") &&
    trackedBranch(config, branch ?? "")?.branch === name;
  return isOrigin(facts, ref) && !pushesThere;
}

async function readFacts(
  repo: Repository,
  refs: Refs,
  tip: Tip,
  trunk: string,
  candidates: UpstreamCandidate[],
): Promise<UpstreamFacts> {
  const { git, config } = repo;
  const { branch } = tip;
  const own = branch === undefined ? [] : ["HEAD", HEADS + branch];
  const logs = await readReflogs(git, [...own, ...candidates.map(({ ref }) => ref.fullName)]);
  const log = logs.get(HEADS + branch) ?? [];
  const origins = branch === undefined ? [] : findOrigins(config, branch, log, logs.get("HEAD") ?? []);
  const facts: UpstreamFacts = { config, refs, branch, logs, log, origins, chain: [], firstParents: new Map() };
  const walked = candidates.filter(({ kind, ref }) => kind === "long-lived" || isOrigin(facts, ref));
  for (const { ref } of walked) {
    // Its log may begin after the branch was made from it.
    const start = origins.includes(ref.name) && log.at(-1)?.action.endsWith(ref.name) ? log.slice(-1) : [];
    logs.get(ref.fullName)?.push(...start);
  }
  const links = await readFirstParents(git, unique([tip.id, ...walked.flatMap(({ ref }) => tipsOf(logs, ref))]), trunk);
  const byId = new Map(links.map((link) => [link.id, link]));
  for (let link = byId.get(tip.id); link; link = byId.get(link.parent)) facts.chain.push(link);
  return { ...facts, firstParents: new Map(links.map(({ id, parent }) => [id, parent])) };
}

/** The line has no commit under the tip that the trunk lacks, but the branch was made from it and has not left it. */
async function isStillOn(repo: Repository, facts: UpstreamFacts, tip: Tip, ref: Ref, trunk: Ref): Promise<boolean> {
  const { config, refs, origins, chain } = facts;
  const [name, trunkName] = [branchOf(config, ref), branchOf(config, trunk)];
  if (!(name === trunkName ? origins.includes(ref.name) : isOrigin(facts, ref))) return false;
  const remote = splitRemoteName(config, trunk.fullName)?.remote;
  const isFormerTrunk =
    name !== trunkName &&
    (refs.remote(`${remote}/HEAD`) === ref || [name, trunkName].every((each) => TRUNK_NAMES.includes(each)));
  if (isFormerTrunk) return false;
  return (await distance(repo.git, chain.at(-1)?.parent || tip.id, ref.id)).ahead === 0;
}

/**
 * The lines that `tip` grew from rather than from `trunk`, nearest first. It reads only, and starts no process in a
 * repository that has no other candidate.
 */
export async function findLines(
  repo: Repository,
  refs: Refs,
  tip: Tip,
  trunk: Ref | { id: string },
): Promise<UpstreamCandidate[]> {
  const { config } = repo;
  const trunkRef = "fullName" in trunk ? trunk : undefined;
  const candidates = listCandidates(config, refs, tip, trunkRef);
  if (candidates.length === 0) return [];
  const facts = await readFacts(repo, refs, tip, trunk.id, candidates);
  const found: (UpstreamCandidate & { order: number[] })[] = [];
  for (const { kind, ref } of candidates) {
    const above = countAbove(facts, ref);
    const fits =
      above < facts.chain.length
        ? !wasPushedThere(facts, ref, above) && (kind === "long-lived" || isParent(facts, ref, above))
        : kind === "long-lived" && trunkRef && (await isStillOn(repo, facts, tip, ref, trunkRef));
    if (!fits) continue;
    const evidence = [facts.origins.includes(ref.name), isOrigin(facts, ref), kind === "long-lived"];
    const elsewhere =
      splitRemoteName(config, ref.fullName)?.remote !== splitRemoteName(config, trunkRef?.fullName ?? "")?.remote;
    const order = [
      above,
      ...evidence.map((holds) => Number(!holds)),
      seniority(branchOf(config, ref)),
      Number(elsewhere),
    ];
    found.push({ kind, ref, order });
  }
  const compare = (a: number[], b: number[]) => a.map((value, at) => value - (b[at] ?? 0)).find(Boolean) ?? 0;
  return found.sort((a, b) => compare(a.order, b.order)).map(({ kind, ref }) => ({ kind, ref }));
}

/** The line that `tip` grew from, offline. A fork's `upstream` stands for the fork's own copy of the same branch. */
export async function findUpstream(repo: Repository, refs: Refs, tip: Tip): Promise<Ref | undefined> {
  const { config } = repo;
  const trunk = findTrunk(config, refs, tip, ["upstream", "origin"]);
  if (!trunk) return undefined;
  const mirrors = trunk.name.startsWith("upstream/")
    ? refs.all.filter((ref) => ref !== trunk && !ref.target && branchOf(config, ref) === branchOf(config, trunk))
    : [];
  return (await findLines(repo, refs.without(mirrors), tip, trunk))[0]?.ref ?? trunk;
}
