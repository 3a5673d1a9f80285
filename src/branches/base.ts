import { distance } from "../git/commits.ts";
import { heldElsewhere } from "../git/operations.ts";
import { readReflogs, withStart } from "../git/reflog.ts";
import { type NamedCommit, REMOTES, type Ref, type Refs, resolveName } from "../git/refs.ts";
import { defaultRemote, splitRemoteName, trackedBranch } from "../git/remotes.ts";
import type { Repository } from "../git/repository.ts";
import type { BranchMove } from "../publish/publisher.ts";
import { unique } from "../runtime/collections.ts";
import { refusal } from "../runtime/failure.ts";
import type { Session } from "../store/session.ts";
import { fetchInto, type RemoteView } from "./fetch.ts";
import { isLongLived } from "./long-lived.ts";
import { pushTargets } from "./push-target.ts";
import { findLines, findTrunk } from "./upstream.ts";

export interface Base extends NamedCommit {
  /** The local and remote branch that stand for it. Neither is ever part of a stack. */
  refs: Ref[];
  /** Brings its local branch up to date. */
  fastForward: BranchMove | undefined;
  /** It is a remote branch that the remote no longer has, so nothing can be up to date with it. */
  isGone: boolean;
}

export interface BaseRequest {
  base: string | undefined;
  fetch: boolean;
  /** Whether a branch's work is in `trunk` under other ids. */
  hasLanded: (tip: string, trunk: string) => Promise<boolean>;
}

export interface FoundBase {
  base: Base;
  view: RemoteView;
  /** The remote branches between the current one and the base, merged or not. */
  remoteParents: Ref[];
}

/** What the remote itself calls its default branch outranks `origin/HEAD`, which git sets only when it clones. */
function announcedTrunk({ repo, reporter }: Session, { refs, live, fetched }: RemoteView, current: Ref) {
  const remote = defaultRemote(repo.config, current.name) ?? "";
  const head = fetched.get(remote);
  const announced = head === undefined ? undefined : live.remote(`${remote}/${head}`);
  const remembered = refs.remote(`${remote}/HEAD`);
  // A remote that is somebody's working clone announces whichever branch they are on.
  if (remembered && head === current.name && !isLongLived(repo.config, head)) return undefined;
  if (announced && remembered && remembered !== announced) {
    reporter.note(
      `The default branch is now ${announced.name}, not ${remembered.name}. \`git remote set-head ${remote} --auto\` records that.`,
    );
  }
  return announced;
}

/** The nearest line that is still open: one that was deleted or merged has handed over to the next. */
async function detectBase(session: Session, view: RemoteView, known: Refs, current: Ref, request: BaseRequest) {
  const { repo } = session;
  const tip = { id: current.id, branch: current.name };
  const trunk = announcedTrunk(session, view, current) ?? findTrunk(repo.config, view.live, tip, []);
  if (!trunk) {
    throw refusal(
      "No base was named, and there is no default branch to use.",
      "Name it, as in `ai-rebase sync develop`.",
    );
  }
  const lines = await findLines(repo, view.refs.over(known), tip, trunk);
  const open = lines.filter(({ ref }) => view.live.get(ref.fullName));
  const below = open.find(({ kind }) => kind === "long-lived")?.ref ?? trunk;
  for (const { kind, ref } of open)
    if (kind === "long-lived" || !(await request.hasLanded(ref.id, below.id))) return { ref, lines };
  return { ref: trunk, lines };
}

/** The base's remote, and the one that the stack is pushed to, which a fork has as well. */
function remotesToFetch({ config }: Repository, refs: Refs, current: Ref, name: string | undefined): string[] {
  const ofBase = name && (refs.local(name) ? trackedBranch(config, name) : splitRemoteName(config, name))?.remote;
  const pushedTo = pushTargets(config, current.name)[0]?.remote;
  const remotes = unique([ofBase, defaultRemote(config, current.name), pushedTo]);
  return config.remotes.filter((remote) => remotes.includes(remote));
}

/** The local branch has only commits that the remote one had, before it was force-pushed. */
async function isLeftBehind({ git }: Repository, local: Ref, remote: Ref): Promise<boolean> {
  const log = (await readReflogs(git, [remote.fullName])).get(remote.fullName) ?? [];
  return (await withStart(git, remote.fullName, log)).some(({ id }) => id === local.id);
}

/** The local branch and the remote one that a name stands for, where they exist. */
function twinsOf({ config }: Repository, refs: Refs, name: string): { local?: Ref; remote?: Ref } {
  const named = refs.local(name) ?? refs.remote(name) ?? refs.get(name);
  const remoteOf = (local: Ref) => {
    const twin = local.upstream
      ? refs.get(local.upstream)
      : refs.remote(`${defaultRemote(config, local.name)}/${local.name}`);
    // A branch made from origin/main tracks that, without being a copy of it.
    return twin?.fullName.startsWith(REMOTES) && twin.name.endsWith(`/${local.name}`) ? twin : undefined;
  };
  if (!named) return {};
  if (!named.fullName.startsWith(REMOTES)) return { local: named, remote: remoteOf(named) };
  return { local: refs.branches.find((local) => remoteOf(local) === named), remote: named };
}

/** Fetches, then settles on the base: the one named, or the line that the current branch grew from. */
export async function findBase(session: Session, current: Ref, request: BaseRequest, known: Refs): Promise<FoundBase> {
  const { repo } = session;
  let view: RemoteView = { refs: known, live: known, fetched: new Map() };
  for (const remote of request.fetch ? remotesToFetch(repo, known, current, request.base) : [])
    view = await fetchInto(session, view, remote, request.base);
  if (request.base !== undefined) {
    const named = await resolveName(repo.git, view.refs, request.base);
    const base = await describeBase(session, view, current.name, named, true);
    const lines = await findLines(repo, view.refs.over(known), { id: current.id, branch: current.name }, base);
    return { base, view, remoteParents: lines.map(({ ref }) => ref) };
  }
  for (;;) {
    const { ref, lines } = await detectBase(session, view, known, current, request);
    const remote = ref.fullName.startsWith(REMOTES) ? splitRemoteName(repo.config, ref.name)?.remote : undefined;
    if (!request.fetch || remote === undefined || view.fetched.has(remote)) {
      const base = await describeBase(session, view, current.name, { name: ref.name, id: ref.id }, false);
      return { base, view, remoteParents: lines.map((line) => line.ref) };
    }
    view = await fetchInto(session, view, remote, undefined);
  }
}

async function describeBase(
  { repo, reporter }: Session,
  { refs, live }: RemoteView,
  current: string,
  named: NamedCommit,
  wasNamed: boolean,
): Promise<Base> {
  const twins = twinsOf(repo, refs, named.name);
  const { remote } = twins;
  const isGone = remote !== undefined && !live.get(remote.fullName);
  if (isGone) reporter.warn(`The remote no longer has ${remote.name}.`);
  // A fork's main may track upstream/main, and still has commits of its own to keep on top of it.
  const isFork = wasNamed && remote?.name === named.name && !named.name.startsWith("origin/");
  if (twins.local?.name === current && !isFork) {
    throw refusal(
      `${current} is the base itself, and a branch cannot be rebased on itself.`,
      "Switch to the branch that you want to sync. To update this one, use `git pull`; in a fork, name upstream/main.",
    );
  }
  const local = twins.local?.name === current ? undefined : twins.local;
  const base: Base = {
    ...named,
    refs: [local, remote].flatMap((ref) => ref ?? []),
    fastForward: undefined,
    isGone: isGone && named.name !== local?.name,
  };
  if (!local || !remote || local.id === remote.id) return base;

  const { ahead, behind } = await distance(repo.git, local.id, remote.id);
  const holder = heldElsewhere(repo, local);
  if (ahead > 0 && behind > 0)
    reporter.warn(`${local.name} has diverged from ${remote.name}, so it is not fast-forwarded.`);
  if (ahead > 0) return behind > 0 && (await isLeftBehind(repo, local, remote)) ? { ...base, id: remote.id } : base;
  if (holder) reporter.note(`${local.name} is checked out in ${holder}, so it is not fast-forwarded.`);
  const fastForward = holder ? undefined : { branch: local.name, from: local.id, to: remote.id, fastForward: true };
  return { ...base, id: remote.id, fastForward };
}
