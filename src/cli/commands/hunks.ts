import { type Branch, readBranch } from "../../branches/branch.ts";
import type { Commit } from "../../git/commits.ts";
import type { Git } from "../../git/git.ts";
import { NOBODY } from "../../git/identity.ts";
import type { Repository } from "../../git/repository.ts";
import { createScratch } from "../../git/scratch.ts";
import { BranchHunks } from "../../hunks/branch-hunks.ts";
import type { Hunk } from "../../hunks/hunk.ts";
import { joinParts, patchOf } from "../../hunks/patch.ts";
import { abbreviatorFor } from "../../plan/format.ts";
import { wholeLabel } from "../../plan/plan.ts";
import { groupBy } from "../../runtime/collections.ts";
import { withTempDir } from "../../store/exclusive.ts";
import { readNetChange, selectCommits } from "../../workflows/compose/net-change.ts";
import type { Invocation } from "../arguments.ts";
import type { Terminal } from "../terminal.ts";
import { BLANK, clipped, prose } from "../text.ts";
import { commitSpans } from "../views/commit.ts";
import { hunkLines } from "../views/hunks.ts";

function hunksJson(hunks: readonly Hunk[], prefix: string): object[] {
  const describe = (hunk: Hunk) => ({
    id: prefix + hunk.label,
    file: hunk.diff.path,
    patch: `${patchOf(hunk).join("\n")}\n`,
  });
  return [...groupBy(hunks, ({ label }) => wholeLabel(label)).values()].flatMap(([first, ...rest]) =>
    first
      ? { ...describe(joinParts([first, ...rest])), ...(rest.length > 0 && { parts: [first, ...rest].map(describe) }) }
      : [],
  );
}

/** Hunks under the commit that has them, or under none for a net change. */
type Listing = { commit: Commit | undefined; prefix: string; hunks: Hunk[] }[];

async function listByCommit(git: Git, { commits }: Branch): Promise<Listing> {
  const lines = await BranchHunks.read(git, commits);
  await lines.load(commits.keys(), { all: true });
  const abbreviate = abbreviatorFor(commits.map(({ id }) => id));
  return commits.map((commit, position) => ({
    commit,
    hunks: lines.hunksAt(position),
    prefix: `${abbreviate(commit.id)}.`,
  }));
}

async function listNet(repo: Repository, git: Git, branch: Branch, commits: string | undefined): Promise<Listing> {
  const olds = await selectCommits(repo.git, branch, commits);
  return olds.length > 0
    ? [{ commit: undefined, prefix: "", hunks: (await readNetChange(git, branch, olds)).hunks }]
    : [];
}

export async function hunksCommand(
  repo: Repository,
  terminal: Terminal,
  { operand, flags }: Invocation,
): Promise<void> {
  const isNet = flags.net === true || flags.commits !== undefined;
  const stack = flags.stack ? "take" : isNet ? "stop" : "spare";
  const branch = await readBranch(repo, { upstream: operand, root: flags.root === true, stack, readOnly: true });
  const listing = await withTempDir("ai-rebase-hunks", (tempDir) => {
    const { git } = createScratch(repo, tempDir, NOBODY);
    return isNet ? listNet(repo, git, branch, flags.commits) : listByCommit(git, branch);
  });
  if (terminal.json)
    terminal.emit({
      hunks: listing.flatMap(({ commit, hunks, prefix }) =>
        hunksJson(hunks, prefix).map((hunk) => ({ ...hunk, commit: commit?.id })),
      ),
    });
  else if (listing.length === 0) terminal.show([prose(0, "The branch has no commits of its own.")]);
  else
    terminal.show(
      listing.flatMap(({ commit, hunks, prefix }) =>
        commit
          ? [clipped(0, ...commitSpans(commit)), ...hunkLines(hunks, prefix, 2), BLANK]
          : hunkLines(hunks, prefix, 0),
      ),
    );
}
