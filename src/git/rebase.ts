import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { escapeLine } from "../runtime/escape.ts";
import { readIfPresent } from "../runtime/files.ts";
import { type Git, type GitResult, gitFailure } from "./git.ts";
import { skipWorktreeFailure } from "./index-marks.ts";
import { listStaged } from "./staging.ts";

/** A work tree that a rebase can run in: the user's, or the scratch one. */
export interface RebaseSite {
  git: Git;
  gitDir: string;
}

/** Git acts on the verb and the full id alone. */
export interface TodoLine {
  verb: "pick" | "reword" | "fixup";
  id: string;
  /** For `git status` to show. It is escaped, so that it cannot start a line of its own. */
  subject?: string;
}

export interface RebaseRequest {
  args: readonly string[];
  /** Replaces the list that git drew up. */
  todo?: readonly TodoLine[];
  /** New messages, by the id on their `reword` line. */
  messages?: ReadonlyMap<string, string>;
  /** Wait at the end instead of moving the branch. See `leaveRebase`. */
  hold?: boolean;
  /** Where the editor scripts go. */
  scriptsDir: string;
}

export interface RebaseStop {
  /** The commit that was being replayed. */
  commit: string | undefined;
  result: GitResult;
}

const SEQUENCE_EDITOR = `#!/bin/sh
exec cat "$AI_REBASE_SCRIPTS/todo" >"$1"
`;

const TODO_FILE = "rebase-merge/git-rebase-todo";
const COMMAND = /^[a-z]/m;
const LONGEST_SUBJECT = 200;
const HOLD = "break\n";
const HOLDING_EDITOR = `echo ${HOLD.trim()} >>`;

// Plain sh, because starting Node would cost as much as the reword itself.
const MESSAGE_EDITOR = `#!/bin/sh
replaying=$(tail -n 1 "$AI_REBASE_STATE/done")
replaying=\${replaying#* }
exec cat "$AI_REBASE_SCRIPTS/message-\${replaying%% *}" >"$1"
`;

/** Settings that would otherwise add to the todo, move other branches or eat lines that start with "#". */
const PLAIN_REBASE = [
  "rebase.updateRefs=false",
  "rebase.autoSquash=false",
  "rebase.autoStash=false",
  "rebase.forkPoint=false",
  "rebase.rebaseMerges=false",
  "rebase.stat=false",
  "rebase.missingCommitsCheck=ignore",
  "rebase.backend=merge",
  "commit.cleanup=verbatim",
  "rerere.autoUpdate=false",
];

function formatTodoLine({ verb, id, subject }: TodoLine): string {
  return subject ? `${verb} ${id} ${escapeLine(subject.slice(0, LONGEST_SUBJECT))}\n` : `${verb} ${id}\n`;
}

function writeEditors({ todo, messages, hold, scriptsDir }: RebaseRequest, gitDir: string): Record<string, string> {
  if (!todo) return hold ? { GIT_SEQUENCE_EDITOR: HOLDING_EDITOR } : {};
  mkdirSync(scriptsDir, { recursive: true });
  const write = (name: string, text: string) => writeFileSync(join(scriptsDir, name), text);
  write("todo", (todo.map(formatTodoLine).join("") || "noop\n") + (hold ? HOLD : ""));
  write("sequence-editor.sh", SEQUENCE_EDITOR);
  write("message-editor.sh", MESSAGE_EDITOR);
  for (const [id, message] of messages ?? []) write(`message-${id}`, message);
  return {
    AI_REBASE_SCRIPTS: scriptsDir,
    AI_REBASE_STATE: join(gitDir, "rebase-merge"),
    GIT_SEQUENCE_EDITOR: 'sh "$AI_REBASE_SCRIPTS/sequence-editor.sh"',
    GIT_EDITOR: 'sh "$AI_REBASE_SCRIPTS/message-editor.sh"',
  };
}

export function isRebasing({ gitDir }: RebaseSite): boolean {
  return existsSync(join(gitDir, "rebase-merge"));
}

/** The commit that a stopped rebase was replaying. */
export function stoppedCommit({ gitDir }: RebaseSite): string | undefined {
  const lastLine = readIfPresent(gitDir, "rebase-merge/done")?.trimEnd().split("\n").at(-1);
  return /^\w+ (?:-[cC] )?([0-9a-f]{40,})/.exec(lastLine ?? "")?.[1];
}

/** The commits that a stopped rebase has yet to replay; undefined if its list holds anything but picks. */
export function picksToCome({ gitDir }: RebaseSite): string[] | undefined {
  const commands = (readIfPresent(gitDir, TODO_FILE) ?? "").split("\n").filter((line) => /^\s*[a-z]/.test(line));
  const ids = commands.flatMap((line) => /^p(?:ick)? ([0-9a-f]{40,})/.exec(line)?.[1] ?? []);
  return ids.length === commands.length ? ids : undefined;
}

/** The hold is there only while we drive, so that the user's own `git rebase --continue` ends as they expect. */
function setHold({ gitDir }: RebaseSite, hold: boolean): void {
  const todo = readIfPresent(gitDir, TODO_FILE);
  if (todo === undefined) return;
  const lines = todo.split(/(?<=\n)/);
  const last = lines.findLastIndex((line) => COMMAND.test(line));
  const plain = (lines[last] === HOLD ? lines.toSpliced(last, 1) : lines).join("");
  if (hold || plain !== todo) writeFileSync(join(gitDir, TODO_FILE), hold ? `${plain}\n${HOLD}` : plain);
}

/** Nothing is left to replay. A `break` or `edit` of the user's own stops git with the same exit code. */
function isAtEnd({ gitDir }: RebaseSite): boolean {
  return !COMMAND.test(readIfPresent(gitDir, TODO_FILE) ?? "");
}

async function drive(site: RebaseSite, args: string[], env = {}): Promise<RebaseStop | undefined> {
  const result = await site.git.attempt(args, { config: PLAIN_REBASE, env });
  if (result.code === 0 && isAtEnd(site)) return undefined;
  setHold(site, false);
  if (!isRebasing(site)) throw (await skipWorktreeFailure(site.git, result)) ?? gitFailure(args, result);
  return { commit: stoppedCommit(site), result };
}

/** Runs `git rebase`. A stop is a result; undefined means that it finished. */
export function startRebase(site: RebaseSite, request: RebaseRequest): Promise<RebaseStop | undefined> {
  const mode = request.todo || request.hold ? ["--interactive"] : [];
  const args = ["rebase", ...mode, "--quiet", "--no-verify", ...request.args];
  return drive(site, args, writeEditors(request, site.gitDir));
}

/** Commits what is staged and goes on. Left to itself, git would drop the message's lines that start with "#". */
export async function continueRebase(
  site: RebaseSite,
  { sign, hold }: { sign: boolean; hold: boolean },
): Promise<RebaseStop | undefined> {
  const commit = stoppedCommit(site);
  if (commit && (existsSync(join(site.gitDir, "MERGE_HEAD")) || (await listStaged(site.git)).length > 0)) {
    const verbatim = ["--cleanup=verbatim", "--allow-empty-message", `--reuse-message=${commit}`];
    await site.git.bytes(["commit", "--quiet", "--no-verify", ...verbatim, ...(sign ? [] : ["--no-gpg-sign"])]);
  }
  if (hold) setHold(site, true);
  return drive(site, ["rebase", "--continue"]);
}

/** Ends a rebase where it stands, off any branch. Unlike git's own endings, it moves no branch. */
export async function leaveRebase({ git }: RebaseSite): Promise<void> {
  await git.bytes(["update-ref", "-d", "REBASE_HEAD"]);
  await git.bytes(["rebase", "--quit"]);
}

/** Throws away all changes to tracked files, and any conflict. */
export async function discardChanges({ git }: RebaseSite): Promise<void> {
  await git.bytes(["reset", "--quiet", "--hard"]);
}

/** Puts a scratch tree at a commit, whatever it was in the middle of. */
export async function resetScratch({ git, gitDir }: RebaseSite, commit: string): Promise<void> {
  rmSync(join(gitDir, "rebase-merge"), { recursive: true, force: true });
  await git.bytes(["checkout", "--quiet", "--force", "--detach", commit, "--"]);
}
