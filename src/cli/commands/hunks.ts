import { type Branch, readBranch } from "../../branches/branch.ts";
import { NOBODY } from "../../git/identity.ts";
import type { Repository } from "../../git/repository.ts";
import { createScratch, type Scratch } from "../../git/scratch.ts";
import { BranchHunks } from "../../hunks/branch-hunks.ts";
import { readUncommittedCommit } from "../../pipeline/uncommitted-work.ts";
import { refusal } from "../../runtime/failure.ts";
import { commandLine, shortId } from "../../runtime/words.ts";
import { runAlongside } from "../../store/exclusive.ts";
import { selectCommits } from "../../workflows/compose/net-change.ts";
import type { Invocation } from "../arguments.ts";
import { type HunkGroup, isRevisionList, listByCommit, listNet, positionsNamed, withinPaths } from "../hunk-listing.ts";
import type { Terminal } from "../terminal.ts";
import { prose } from "../text.ts";
import { listingJson, listingView } from "../views/hunks.ts";

/** `--commits` with one range, and nothing else that shapes the listing, implies --net. */
async function wantsNet({ git }: Repository, { flags, paths }: Invocation): Promise<boolean> {
  const isList = flags.commits !== undefined && (await isRevisionList(git, flags.commits));
  if (flags.net && isList)
    throw refusal("A net change is that of one range, not of a list.", "Write FIRST..LAST, both included.");
  const isShaped = isList || flags.stat || flags.all || flags.stack || paths.length > 0;
  return flags.net === true || (flags.commits !== undefined && !isShaped);
}

/** The branch is read as absorb reads it, so that a hunk is cut into the same parts. */
async function listUncommitted(
  repo: Repository,
  scratch: Scratch,
  tempDir: string,
  { operand, flags }: Invocation,
): Promise<HunkGroup[]> {
  const stack = flags.stack ? "take-below" : "freeze";
  const { ref, commits } = await readBranch(repo, {
    upstream: operand,
    root: flags.root === true,
    stack,
    readOnly: true,
  });
  const commit = await readUncommittedCommit(repo, scratch, tempDir, ref.id);
  if (!commit) return [];
  const lines = await BranchHunks.read(scratch.git, [...commits, commit]);
  await lines.load([commits.length], { all: true });
  return [{ kind: "uncommitted", commit, prefix: "staged.", hunks: lines.hunksAt(commits.length) }];
}

/** `git show COMMIT` makes people expect that commit's own hunks. */
function explainUpstream(terminal: Terminal, { upstream, refs }: Branch): void {
  if (!upstream || (upstream.name !== "HEAD" && (refs.local(upstream.name) ?? refs.remote(upstream.name)))) return;
  const own = commandLine("ai-rebase", "hunks", "--commits", `${shortId(upstream.id)},`);
  terminal.note(
    `Took ${upstream.name} as the upstream, so these are the commits after it. For its own hunks: \`${own}\`.`,
  );
}

export async function hunksCommand(repo: Repository, terminal: Terminal, invocation: Invocation): Promise<void> {
  const { operand, flags, paths } = invocation;
  const isNet = await wantsNet(repo, invocation);
  const stack = flags.stack ? "take" : isNet ? "stop" : "spare";
  const branch = await readBranch(repo, { upstream: operand, root: flags.root === true, stack, readOnly: true });
  if (operand !== undefined && flags.commits === undefined) explainUpstream(terminal, branch);
  const groups = await runAlongside(repo, async (tempDir) => {
    const scratch = createScratch(repo, tempDir, NOBODY);
    const positions = () =>
      flags.commits === undefined ? [...branch.commits.keys()] : positionsNamed(repo.git, branch, flags.commits);
    const all = isNet
      ? await listNet(scratch.git, branch, await selectCommits(repo.git, branch, flags.commits))
      : await listByCommit(scratch.git, branch, await positions());
    if (flags.all) all.push(...(await listUncommitted(repo, scratch, tempDir, invocation)));
    return paths.length > 0 ? withinPaths(scratch, all, paths) : all;
  });
  if (isNet && !flags.net)
    terminal.note("This is the net change, with the ids that compose takes. For tidy's, end --commits with a comma.");
  const stat = flags.stat === true;
  if (terminal.json) terminal.emit({ upstream: branch.upstream?.name ?? null, ...listingJson(groups, { stat }) });
  else if (groups.length > 0) terminal.show(listingView(groups, { stat }));
  else
    terminal.show([
      prose(0, paths.length > 0 ? "No hunk is in those paths." : "The branch has no commits of its own."),
    ]);
}
