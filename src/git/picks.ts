import { required } from "../runtime/failure.ts";
import { importCommits } from "./fast-import.ts";
import type { Git } from "./git.ts";
import { parseUnmerged, type UnmergedFile } from "./staging.ts";

/** Asks what applying the change from `since` to `commit` would make of `tree`. */
export interface Pick {
  tree: string;
  /** Ancestors of `commit`, or commits that share some with it: what the tree is taken to have already. */
  since: readonly string[];
  commit: string;
}

export interface Picked {
  tree: string;
  conflicts: UnmergedFile[];
  clean: boolean;
}

/** Cherry-picks in memory, with two processes in all. It writes objects, so `git` should be a scratch repository's. */
export async function tryPicks(git: Git, picks: readonly Pick[]): Promise<Picked[]> {
  if (picks.length === 0) return [];
  // Git 2.39 cannot be told a merge base, so each tree is grafted where the base should be.
  const grafts = await importCommits(
    git,
    picks.map(({ tree, since }) => ({ tree, parents: since })),
  );
  const input = picks.map(({ commit }, index) => `${grafts[index]} ${commit}\n`).join("");
  const output = await git.text(["merge-tree", "--stdin", "--no-messages", "--allow-unrelated-histories"], { input });
  const records = output.split("\0\0");
  return picks.map((_, index) => {
    const [status, tree, ...entries] = required(records[index], "a trial merge").split("\0");
    return { tree: required(tree, "a merged tree"), conflicts: parseUnmerged(entries), clean: status === "1" };
  });
}
