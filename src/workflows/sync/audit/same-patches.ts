// Git's patch id ignores line numbers and white space. So it also matches the same edit at another place with the same
// context, and one that is indented otherwise. A match only says where to look, and a trial merge decides.

import { type Commit, readCommits } from "../../../git/commits.ts";
import { changedLines } from "../../../git/diff-parser.ts";
import { readDiffs } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import { findDuplicatePatches } from "../../../git/merges.ts";
import { treeOf } from "../../../git/objects.ts";
import { tryPicks } from "../../../git/picks.ts";
import { groupBy } from "../../../runtime/collections.ts";

interface Match {
  ours: Commit;
  theirs: Commit;
}

/** Git does not say which commit matched which, so they are paired by the lines that they change. */
async function findMatches(git: Git, tip: string, target: string): Promise<Match[]> {
  const ourIds = await findDuplicatePatches(git, tip, target);
  if (ourIds.size === 0) return [];
  const commits = await readCommits(git, [...ourIds, ...(await findDuplicatePatches(git, target, tip))]);
  const diffs = await readDiffs(git, commits, { context: 0 });
  const editOf = ({ id }: Commit) =>
    JSON.stringify(
      diffs
        .get(id)
        ?.map((file) => [
          file.path,
          changedLines(file, "-").join("").replace(/\s/g, ""),
          changedLines(file, "+").map((line) => line.trimEnd()),
        ]),
    );
  return [...groupBy(commits, editOf).values()].flatMap((alike) => {
    const landed = alike.filter(({ id }) => !ourIds.has(id));
    return alike.filter(({ id }) => ourIds.has(id)).flatMap((ours) => landed.map((theirs) => ({ ours, theirs })));
  });
}

function pickOf({ id, parents }: Commit, tree: string) {
  return { tree, since: parents, commit: id };
}

/** Whether ours, made in place of theirs, gives the same files but for white space at the ends of lines. */
async function differsOnlyAtLineEnds(git: Git, { ours, theirs }: Match): Promise<boolean> {
  const [parent] = theirs.parents;
  const [picked] = parent ? await tryPicks(git, [pickOf(ours, await treeOf(git, parent))]) : [];
  if (!picked?.clean) return false;
  const compare = ["diff-tree", "-p", "--ignore-space-at-eol", "--no-ext-diff", "--no-textconv"];
  return !/^(@@|Binary) /m.test(await git.text([...compare, picked.tree, theirs.tree, "--"]));
}

/** The commits of `tip` whose patch `target` has, at the same place. */
export async function findSamePatches(git: Git, tip: string, target: string): Promise<Set<string>> {
  const matches = await findMatches(git, tip, target);
  const picked = await tryPicks(
    git,
    matches.map(({ ours, theirs }) => pickOf(ours, theirs.tree)),
  );
  const held = matches.filter(({ theirs }, index) => picked[index]?.clean && picked[index].tree === theirs.tree);
  const same = new Set(held.map(({ ours }) => ours.id));
  for (const match of matches.filter((_, index) => !picked[index]?.clean))
    if (!same.has(match.ours.id) && (await differsOnlyAtLineEnds(git, match))) same.add(match.ours.id);
  return same;
}
