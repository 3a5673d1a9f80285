import type { Branch } from "../../branches/branch.ts";
import type { History } from "../../branches/history.ts";
import { type Commit, isMerge } from "../../git/commits.ts";
import type { TidyResult } from "../../pipeline/contract.ts";
import { discardedBetween } from "../../rewrite/discarded.ts";
import { commandLine, count, listOf, shortId } from "../../runtime/words.ts";
import { BLANK, clipped, heading, type Line, prose, styled } from "../text.ts";
import { commitSpans } from "./commit.ts";
import { discardedLines } from "./discarded.ts";
import { pushLines } from "./push.ts";

export function branchView({ ref, upstream, base, commits, tips, frozen }: Branch): Line[] {
  const range = upstream && base ? `on ${upstream.name} (merge base ${shortId(base)})` : "from the first";
  const name =
    tips.length > 1
      ? listOf(
          tips.map((tip) => tip.name),
          6,
        )
      : ref.name;
  // Absorb also reads a parent's commits from below the base.
  const own = base && frozen.has(base) ? commits.filter(({ id }) => !frozen.has(id)) : commits;
  return [prose(0, styled("bold", name), `: ${count(own.length, "commit")} ${range}`)];
}

export function flatteningView(before: History, after: History): Line[] {
  const kept = new Set(after.map(({ original }) => original.id));
  const gone = before.map(({ original }) => original).filter(({ id }) => !kept.has(id));
  return [
    ...heading(
      `Flattening: ${count(gone.filter(isMerge).length, "merge")} to take out, leaving ${count(after.length, "commit")}`,
    ),
    ...gone.map((commit) => clipped(2, styled("red", isMerge(commit) ? "merge " : "empty "), ...commitSpans(commit))),
    prose(2, styled("dim", "What was resolved in a merge goes into the commits that it concerns.")),
    ...discardedLines(discardedBetween(before, after)),
  ];
}

/** With a branch of that name, the word alone would tidy against it. */
export function changesLine(upstream: string | undefined): Line {
  return prose(0, `For reviewers: ${commandLine("ai-rebase", "changes", ...(upstream ? [upstream] : []))}`);
}

export function aftermathLines(
  { branch, moved, backup, push }: TidyResult,
  { onlyAdds } = { onlyAdds: false },
): Line[] {
  const replacesPushed = push?.some((word) => word.startsWith("--force-with-lease"));
  const withoutRemote = onlyAdds ? "To push: git push" : "To push: add a remote, then git push --force-with-lease";
  const others = [...moved.keys()].filter((name) => name !== branch.ref.name);
  return [
    ...(others.length > 0 ? [prose(0, `Moved:   ${listOf([...moved.keys()], 8)}`)] : []),
    ...(replacesPushed ? [changesLine(branch.refs.local("changes") && branch.upstream?.name)] : []),
    prose(0, `Backup:  ${backup}`),
    prose(0, "To undo: ai-rebase undo"),
    ...(push ? pushLines(0, "To push: ", push) : [prose(0, withoutRemote)]),
  ];
}

export function summaryView(result: TidyResult): Line[] {
  const { branch, history } = result;
  const list = (commits: readonly Commit[]) => commits.map((commit) => clipped(2, ...commitSpans(commit)));
  return [
    ...heading(`Before: ${count(branch.commits.length, "commit")}`),
    ...list(branch.commits),
    ...heading(`After: ${count(history.length, "commit")}`),
    ...list(history.map(({ commit }) => commit)),
    BLANK,
    result.uncommitted.length > 0
      ? prose(0, styled("green", "No file in the work tree changed."), " What was uncommitted is there, not staged.")
      : prose(
          0,
          styled("green", "The final tree is identical"),
          ` (${shortId(branch.commits.at(-1)?.tree ?? "")}): no line of code changed.`,
        ),
    ...aftermathLines(result),
  ];
}
