import { splitIntoRuns, untouchedHistory } from "../../branches/history.ts";
import { type Commit, isMerge } from "../../git/commits.ts";
import { readChanges } from "../../git/diffs.ts";
import type { Repository } from "../../git/repository.ts";
import { placeOf } from "../../hunks/patch.ts";
import type { TidyResult } from "../../pipeline/contract.ts";
import { abbreviatorFor } from "../../plan/format.ts";
import type { Edit, Fold, Move } from "../../plan/plan.ts";
import { commitsOf, editsOf } from "../../plan/plan.ts";
import { backupName, newBackupId } from "../../publish/backups.ts";
import { groupBy, unique } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { commandLine } from "../../runtime/words.ts";

/** How to reach the same history with git alone. */
export interface ManualSteps {
  backup: string;
  rebase: string;
  todo: string[];
  /** In the order that git will ask for them. */
  messages: { commit: Commit; message: string }[];
  splits: ManualSplit[];
  /** Folds what the splits leave. */
  autosquash: string;
}

/** `git rebase --rebase-merges` would merge again, and ask for every conflict again. This keeps the merge's tree. */
function mergeLine(merge: string, otherParents: readonly string[], reworded: boolean): string {
  const commit = `git commit -q --allow-empty ${reworded ? "-c" : "-C"} ${merge}`;
  return `exec git merge -q -s ours --no-ff --no-commit ${otherParents.join(" ")} && git read-tree -u --reset ${merge} && ${commit}`;
}

type TodoEntry = [verb: string, id: string];

function writeTodo(
  runs: readonly Commit[][],
  linesFor: (commit: Commit) => TodoEntry[],
  start: string | undefined,
  abbreviate: (id: string) => string,
): string[] {
  const todo: string[] = [];
  const labels = new Map<string, string>();
  let position = start;
  for (const run of runs) {
    const [first, last] = [required(run[0], "a run's start"), required(run.at(-1), "a run's end")];
    const [parent, ...others] = first.parents;
    const name = (id: string) => labels.get(id) ?? abbreviate(id);
    if (parent !== position) todo.push(`reset ${parent ? name(parent) : "[new root]"}`);
    position = last.id;
    const entries = run.flatMap(linesFor);
    const isUnedited = entries.every(([verb]) => verb === "pick");
    const stays = isUnedited && !first.parents.some((id) => labels.has(id));
    if (!isMerge(first)) todo.push(...entries.map(([verb, id]) => `${verb} ${abbreviate(id)}`));
    else if (stays) todo.push(`reset ${abbreviate(last.id)}`);
    else {
      const parents = others.map((id) => (labels.has(id) ? `refs/rewritten/${name(id)}` : abbreviate(id)));
      todo.push(mergeLine(abbreviate(last.id), parents, !isUnedited));
    }
    if (!stays && run !== runs.at(-1)) {
      labels.set(last.id, `new-${abbreviate(last.id)}`);
      todo.push(`label ${name(last.id)}`);
    }
  }
  return todo;
}

/** Turns off, for this one rebase, the settings that would spoil it. */
function settingsFor({ config }: Repository, messages: readonly { message: string }[]): string[] {
  const comment = config.get("core.commentString") ?? config.get("core.commentChar") ?? "#";
  const hasCommentLine = messages.some(({ message }) => `\n${message}`.includes(`\n${comment}`));
  return [
    ...(hasCommentLine ? ["-c", "commit.cleanup=whitespace"] : []),
    ...(config.get("rebase.missingCommitsCheck") ? ["-c", "rebase.missingCommitsCheck=ignore"] : []),
  ];
}

/** A commit whose hunks go to several others, which takes `git add -p`. */
export interface ManualSplit {
  commit: Commit;
  shares: { files: string[]; places: string[]; command: string }[];
  keepsRest: boolean;
}

function splitsOf({ branch, plan, transfers, history }: TidyResult): ManualSplit[] {
  const subjects = new Map(history.map(({ original, commit }) => [original.id, commit.subject]));
  const shared = new Set(editsOf(plan, "move").map(({ commit }) => commit));
  return branch.commits
    .filter(({ id }) => shared.has(id))
    .map((commit) => ({
      commit,
      keepsRest: subjects.has(commit.id),
      shares: transfers
        .filter((transfer) => transfer.commit === commit.id)
        .map(({ into, hunks }) => ({
          files: unique(hunks.map(({ diff }) => diff.path)),
          places: hunks.map(placeOf),
          command: commandLine(
            "git",
            "commit",
            "-m",
            `fixup! ${subjects.get(into) ?? branch.commits.find(({ id }) => id === into)?.subject}`,
          ),
        })),
    }));
}

/** Whether `manualSteps` can say it. */
export function isOneRebase({ branch, plan, flattened }: TidyResult): boolean {
  const positions = new Map(branch.commits.map(({ id }, position) => [id, position]));
  const goesEarlier = ({ commit, into }: Fold | Move) =>
    (positions.get(into) ?? Infinity) < (positions.get(commit) ?? 0);
  const isPlain = (edit: Edit) =>
    edit.kind === "fold" || edit.kind === "move" ? goesEarlier(edit) : edit.kind === "drop" || edit.kind === "reword";
  return flattened.length === 0 && branch.tips.length === 1 && plan.every(isPlain);
}

export async function manualSteps(repo: Repository, result: TidyResult): Promise<ManualSteps> {
  const { branch, plan } = result;
  const splits = splitsOf(result);
  const after = new Map(result.history.map(({ original, commit }) => [original.id, commit.message]));
  const folds = groupBy(editsOf(plan, "fold"), ({ into }) => into);
  const gone = new Set([...editsOf(plan, "fold"), ...editsOf(plan, "drop")].flatMap(commitsOf));
  const runs = splitIntoRuns(untouchedHistory(branch.commits)).map((run) => run.map(({ commit }) => commit));
  const messages = branch.commits.flatMap((commit) => {
    const message = after.get(commit.id);
    return message === undefined || message === commit.message ? [] : [{ commit, message }];
  });
  const linesFor = ({ id }: Commit): TodoEntry[] => {
    if (gone.has(id)) return editsOf(plan, "drop").some(({ commits }) => commits.includes(id)) ? [["drop", id]] : [];
    const isSplit = splits.some(({ commit }) => commit.id === id);
    const verb = isSplit ? "edit" : messages.some(({ commit }) => commit.id === id) ? "reword" : "pick";
    return [[verb, id], ...(folds.get(id) ?? []).map(({ commit }): TodoEntry => ["fixup", commit])];
  };
  // Long enough to be unique among all the objects of a large repository, not only within the range.
  const shortest = abbreviatorFor(branch.commits.map(({ id }) => id));
  const abbreviate = (id: string) => id.slice(0, Math.max(12, shortest(id).length));
  const start = branch.base && branch.commits[0]?.parents[0];
  const backupId = newBackupId(new Date(), (id) => branch.refs.local(backupName(branch.ref.name, id)) !== undefined);
  const settings = settingsFor(repo, [...branch.commits, ...messages]);
  const reworded = messages.map(({ commit }) => commit).filter((commit) => !isMerge(commit));
  // Git cannot reword an empty commit that it has fast-forwarded to.
  const rewordsEmpty = [...(await readChanges(repo.git, reworded)).values()].some(({ length }) => length === 0);
  const rebase = ["rebase", "-i", ...(rewordsEmpty ? ["--no-ff"] : [])];
  return {
    backup: commandLine("git", "branch", backupName(branch.ref.name, backupId)),
    rebase: commandLine("git", ...settings, ...rebase, start ? abbreviate(start) : "--root"),
    todo: writeTodo(runs, linesFor, start, abbreviate),
    messages,
    splits,
    autosquash: commandLine("git", "rebase", "-i", "--autosquash", start ? abbreviate(start) : "--root"),
  };
}
