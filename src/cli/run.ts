import { setMaxListeners } from "node:events";
import { existsSync } from "node:fs";
import { traceGit } from "../git/git.ts";
import { resolveCommit } from "../git/refs.ts";
import { openRepository, usersGit } from "../git/repository.ts";
import { asFailure, Failure, refusal } from "../runtime/failure.ts";
import { interrupt, interruptSignal } from "../runtime/interrupt.ts";
import { didYouMean } from "../runtime/nearest.ts";
import { commandLine } from "../runtime/words.ts";
import { ambiguousWord, type Invocation, parseArguments } from "./arguments.ts";
import { EXIT, type ExitCode } from "./context.ts";
import { COMMANDS, WITHOUT_UPSTREAM } from "./flags.ts";
import { withPointer } from "./other-words.ts";
import { runInSession } from "./session.ts";
import { Terminal } from "./terminal.ts";
import { block } from "./text.ts";

/** The commands that can change the repository. Each is loaded only when it runs. */
const CHANGING = {
  tidy: async () => (await import("./commands/tidy.ts")).tidyCommand,
  edit: async () => (await import("./commands/edit.ts")).editCommand,
  absorb: async () => (await import("./commands/absorb.ts")).absorbCommand,
  compose: async () => (await import("./commands/compose.ts")).composeCommand,
  sync: async () => (await import("./commands/sync.ts")).syncCommand,
  undo: async () => (await import("./commands/undo.ts")).undoCommand,
  redo: async () => (await import("./commands/redo.ts")).redoCommand,
  "delete-backups": async () => (await import("./commands/delete-backups.ts")).deleteBackupsCommand,
};

/** These only read. */
const READING = {
  changes: async () => (await import("./commands/changes.ts")).changesCommand,
  check: async () => (await import("./commands/check.ts")).checkCommand,
  hotspots: async () => (await import("./commands/hotspots.ts")).hotspotsCommand,
  hunks: async () => (await import("./commands/hunks.ts")).hunksCommand,
  log: async () => (await import("./commands/log.ts")).logCommand,
};

async function dispatch(invocation: Invocation, terminal: Terminal, version: string): Promise<ExitCode> {
  const { command, flags, operand } = invocation;
  if (flags.verbose) traceGit((args) => terminal.note(`+ ${commandLine("git", ...args)}`));
  if (flags.version) terminal.print("version", version);
  else if (flags.help || command === "help")
    terminal.print("help", await (await import("./help.ts")).helpText(invocation));
  else if (command === "skill") terminal.print("skill", (await import("./skill.ts")).SKILL);
  else if (command === "completion")
    terminal.print("script", (await import("./completion.ts")).completionScript(operand));
  else if (
    command === "changes" ||
    command === "check" ||
    command === "hotspots" ||
    command === "hunks" ||
    command === "log"
  ) {
    const [repo, runCommand] = await Promise.all([openRepository(process.cwd()), READING[command]()]);
    return (await runCommand(repo, terminal, invocation)) ?? EXIT.done;
  } else {
    const load = CHANGING[flags["delete-backups"] ? "delete-backups" : command];
    const [repo, runCommand] = await Promise.all([openRepository(process.cwd()), load()]);
    if (flags["save-plan"]) await (await import("./plan-files.ts")).refuseTrackedFile(repo, flags["save-plan"]);
    const pipedPlan =
      flags.plan === undefined ? undefined : await (await import("./plan-files.ts")).readPlan(flags.plan);
    if (flags.plan === "-" && process.stderr.isTTY && !flags.yes && !flags.instruct)
      terminal.note("The plan takes up standard input, so nothing can be asked: this only shows it.");
    return runInSession(repo, terminal, { ...invocation, pipedPlan }, runCommand);
  }
  return EXIT.done;
}

function wayToCommand(word: string): string {
  if (word === "help") return "write `ai-rebase --help`";
  return WITHOUT_UPSTREAM.includes(word)
    ? `add HEAD: \`ai-rebase ${word} HEAD\``
    : `name an upstream: \`ai-rebase ${word} main\``;
}

async function withBranchesFirst(args: readonly string[], terminal: Terminal): Promise<readonly string[]> {
  const word = ambiguousWord(args);
  if (word === undefined || !(await resolveCommit(usersGit(process.cwd()), word))) return args;
  terminal.note(`${word} is a branch here, so this tidies against it. For the command, ${wayToCommand(word)}.`);
  return ["tidy", ...args];
}

/** `absorb -- main` names the upstream, provided that no file has that name. */
async function withUpstreamAfterDashes(invocation: Invocation): Promise<Invocation> {
  const [word, ...more] = invocation.paths;
  if (word === undefined || more.length > 0 || invocation.operand !== undefined || existsSync(word)) return invocation;
  const git = usersGit(process.cwd());
  if (!(await resolveCommit(git, word))) return invocation;
  const deleted = await git.attempt(["ls-files", "--error-unmatch", "--with-tree=HEAD", "--", `:(literal)${word}`]);
  return deleted.code === 0 ? invocation : { ...invocation, operand: word, paths: [] };
}

/** `redo topic` must not seem to choose what is redone. HEAD always passes, so that a script need not look. */
async function refuseIdleOperand({ command, operand = "HEAD" }: Invocation): Promise<void> {
  if (!WITHOUT_UPSTREAM.includes(command) || operand === "HEAD") return;
  if (!(await resolveCommit(usersGit(process.cwd()), command)))
    throw refusal(`Unexpected argument ${operand}.`, `See \`ai-rebase ${command} --help\`.`);
}

/** `ai-rebase snyc` reads as a tidy with the upstream "snyc". */
function withCommandGuess(failure: Failure, invocation: Invocation | undefined): Failure {
  const word = invocation?.implied ? invocation.operand : undefined;
  const guess = word && "unknown_name" in failure.data ? didYouMean(word, Object.keys(COMMANDS)) : "";
  return guess && !failure.hint.startsWith("Did you")
    ? new Failure(failure.message, `${guess}See \`ai-rebase --help\`.`, failure)
    : failure;
}

/** This is the one place where an error gets its wording and its exit code. */
async function runReporting(args: readonly string[], terminal: Terminal, version: string): Promise<ExitCode> {
  // Every running git process listens.
  setMaxListeners(0, interruptSignal());
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, interrupt);
  let invocation: Invocation | undefined;
  try {
    invocation = await withUpstreamAfterDashes(parseArguments(await withBranchesFirst(args, terminal)));
    await refuseIdleOperand(invocation);
    return await dispatch(invocation, terminal, version);
  } catch (error) {
    const plain = asFailure(error);
    const failure = (await withPointer(plain, args, invocation)) ?? withCommandGuess(plain, invocation);
    if (invocation?.flags.verbose && error instanceof Error) terminal.aside(block(0, error.stack ?? "", "keep"));
    terminal.fail(failure);
    return interruptSignal().aborted ? EXIT.interrupted : EXIT[failure.kind];
  }
}

/** Runs one command line. */
export async function run(args: readonly string[], version: string): Promise<ExitCode> {
  const terminal = new Terminal(args.includes("--json"));
  const code = await runReporting(args, terminal, version);
  const lost = await terminal.findLostOutput();
  if (!lost) return code;
  terminal.explain(lost);
  // Any other code says more, such as that a sync is paused.
  return code === EXIT.done ? EXIT.failed : code;
}
