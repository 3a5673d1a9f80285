export const COMMANDS = {
  tidy: {
    usage: "[tidy] [upstream]",
    summary: "Fold fixups, then reword; your files stay as they are",
    examples: [
      ["origin/develop", "Tidy the commits that origin/develop lacks"],
      ["--instruct", "Only suggest, with the steps to do it by hand"],
      ["--instruct --save-plan plan.txt", "Save the suggestions, to edit them"],
      ["--plan plan.txt --yes", "Apply a saved plan"],
      ["-e 'FIXUP: HEAD INTO HEAD~2'", "Make one change; `skill` lists the entries"],
    ],
  },
  edit: {
    usage: "edit [upstream]",
    summary: "Fold, move, split, reorder and reword on one screen",
    examples: [["edit", "Open the branch; ? lists the keys"]],
  },
  absorb: {
    usage: "absorb [upstream]",
    summary: "Fold staged changes into the commits that they correct",
    examples: [
      ["absorb", "After git add: put each hunk where it belongs"],
      ["absorb --all --instruct --diff", "Show where all your edits would go"],
    ],
  },
  compose: {
    usage: "compose [upstream]",
    summary: "Regroup the branch's change into a new series of commits",
    examples: [
      ["compose", "Turn checkpoints into commits that a reviewer can read"],
      ["compose --commits HEAD --hint 'the rename first'", "Split one commit"],
      ["compose --verify-each --verify make", "Make sure that each commit builds"],
    ],
  },
  hunks: {
    usage: "hunks [upstream]",
    summary: "List the hunks that a plan can name",
    examples: [
      ["hunks --stat", "One line for each hunk"],
      ["hunks --commits HEAD~2,HEAD -- src", "The patches of two commits, in one folder"],
      ["hunks --all --json", "Every hunk, with the uncommitted ones"],
    ],
  },
  check: {
    usage: "check [upstream]",
    summary: "Say whether the branch is ready for review; exit 5 if not",
    examples: [
      ["check origin/main", "List what is left to tidy, and the command for each"],
      ["check origin/main --format github", "Annotate a pull request"],
    ],
  },
  changes: {
    usage: "changes [upstream]",
    summary: "Show what changed since the reviewers saw the branch",
    examples: [
      ["changes", "Compare with the last pushed version, without the base's movement"],
      ["changes --format markdown", "The same as a comment to paste"],
    ],
  },
  sync: {
    usage: "sync [base]",
    summary: "Rebase the current stack on its base",
    examples: [
      ["sync --check", "Predict conflicts, changing nothing"],
      ["sync --dry-run", "List what would be rebased"],
      ["sync --yes --push", "Rebase on the default branch, then push"],
      ["sync upstream/main --verify 'make test'", "Move only if the tests pass"],
    ],
  },
  undo: {
    usage: "undo",
    summary: "Put back every branch that the last run moved",
    examples: [
      ["undo", "Go back one run; repeat it to go further"],
      ["undo --dry-run", "Show what would be put back"],
    ],
  },
  redo: {
    usage: "redo",
    summary: "Reverse the last undo",
    examples: [["redo", "Go forward one run; repeat it to go further"]],
  },
  log: {
    usage: "log",
    summary: "List the runs that can be undone or redone",
    examples: [["log", "Each run's time, command and branches, newest first"]],
  },
  hotspots: {
    usage: "hotspots [upstream]",
    summary: "Show where a fork keeps colliding, and what to change",
    examples: [["hotspots upstream/main", "Rank the files that both sides change"]],
  },
  skill: {
    usage: "skill",
    summary: "Print instructions for a coding assistant",
    examples: [["skill > SKILL.md", "Save them where your assistant looks for skills"]],
  },
  help: {
    usage: "help [command]",
    summary: "Show a command's flags and examples",
    examples: [["help sync", "The same as sync --help"]],
  },
  completion: {
    usage: "completion <shell>",
    summary: "Print a completion script for bash, zsh or fish",
    examples: [["completion bash >> ~/.bashrc", "Complete commands, flags and branches"]],
  },
} as const;

export type Command = keyof typeof COMMANDS;

/** A branch could have one of these names before the command did, and alone the word still means the branch. */
export const YOUNGER_COMMANDS: readonly string[] = [
  "absorb",
  "compose",
  "edit",
  "hunks",
  "check",
  "changes",
  "log",
  "redo",
  "skill",
  "help",
];

/** These have no use for an upstream, and take one only to be told from a branch of their name. */
export const WITHOUT_UPSTREAM: readonly string[] = ["log", "redo", "skill"];

/** What follows `--` names files, for these. */
export const WITH_PATHS: readonly string[] = ["absorb", "hunks"];

export const FORMATS = ["text", "github"] as const;

export const PROVIDERS = ["gemini", "openai", "command", "offline"] as const;

export interface Flag {
  description: string;
  /** What its value is called. A flag without one is a switch. */
  value?: string;
  alias?: string;
  /** It may be given several times. */
  repeats?: boolean;
  /** The commands that it applies to. Without this it is shared. */
  only?: readonly Command[];
}

const tidy = { only: ["tidy"] } as const;
const absorb = { only: ["absorb"] } as const;
const rewriting = { only: ["tidy", "absorb", "compose"] } as const;
const sync = { only: ["sync"] } as const;

export const FLAGS = {
  instruct: {
    only: ["tidy", "edit", "absorb", "compose"],
    description: "Show suggestions and manual steps; change nothing",
  },
  "delete-backups": { ...tidy, description: "Delete this branch's backups" },
  "no-fixup": { ...tidy, description: "Skip phase 1, folding" },
  "no-reword": { ...tidy, description: "Skip phase 2, rewording" },
  root: {
    only: ["tidy", "edit", "absorb", "compose", "hunks", "check"],
    description: "Take the whole history, from the first commit",
  },
  "save-plan": { ...rewriting, value: "FILE", description: "Write the plan as text" },
  plan: { ...rewriting, value: "FILE", description: "Apply a plan, asking no advisor; - is standard input" },
  entry: {
    ...rewriting,
    alias: "e",
    value: "TEXT",
    repeats: true,
    description: "One plan entry, instead of --plan; implies --exact",
  },
  exact: { ...rewriting, description: "Apply a written plan as it is, or not at all" },
  "show-prompt": { only: ["tidy", "compose"], description: "Print the first request, and send nothing" },
  "allow-files": { only: ["tidy", "absorb", "compose"], description: "Grant the model's file requests without asking" },
  fold: { only: ["tidy", "absorb"], value: "LEVEL", description: "sure, or likely to apply what is only offered too" },
  into: { ...absorb, value: "REV", description: "Where the hunks go that have no target of their own" },
  fixup: { ...absorb, description: "Add fixup! commits on top, and rewrite nothing" },
  "no-split": { ...tidy, description: "Fold whole commits only" },
  stack: {
    only: ["tidy", "edit", "absorb", "hunks", "check"],
    description: "Take the whole stack; each branch stays on its parent",
  },
  diff: { only: ["tidy", "absorb", "compose"], description: "Show the lines that each suggestion moves" },
  commits: {
    only: ["compose", "hunks"],
    value: "FIRST[..LAST]",
    description: "Only these commits, both included; hunks takes a list too: A,B",
  },
  hint: { only: ["compose"], value: "TEXT", description: "Tell the model how you want it cut" },
  stat: { only: ["hunks"], description: "No patches: each hunk's id, size and first changed line" },
  net: { only: ["hunks"], description: "List the hunks of the net change, for compose" },
  all: {
    only: ["absorb", "hunks", "tidy"],
    alias: "a",
    description: "absorb: unstaged changes too; hunks: uncommitted ones too; --delete-backups: of every branch",
  },
  head: { only: ["check"], value: "REV", description: "Check this branch or commit instead of HEAD" },
  format: { only: ["check", "changes"], value: "NAME", description: "text; github for check, markdown for changes" },
  since: { only: ["changes"], value: "REV", description: "The version that the reviewers saw" },
  strict: { only: ["check"], description: "Let warnings stop the branch too" },

  base: { ...sync, alias: "b", value: "BRANCH", description: "The base, instead of naming it after sync" },
  check: { ...sync, description: "Predict conflicts; change nothing" },
  continue: { ...sync, description: "Go on after a pause" },
  abort: { ...sync, description: "Put everything back after a pause" },
  "no-fetch": { ...sync, description: "Use the base as it is" },
  push: { ...sync, description: "Push afterwards, with a lease" },
  "no-push": { ...sync, description: "Do not offer to push" },
  parent: { ...sync, value: "BRANCH", description: "Record the current branch's parent" },
  "rebase-merges": { ...sync, description: "Keep merge commits" },
  flatten: { only: ["tidy", "edit", "sync"], description: "Take the merges out, keeping what was resolved in them" },
  "no-resolve": { ...sync, description: "Resolve no conflict automatically" },
  "accept-verified": { ...sync, description: "Take proposals unasked, if --verify then passes" },

  yes: { alias: "y", description: "Confirm rewrites and deletions" },
  "dry-run": { description: "Show what would be done; change nothing" },
  json: { description: "Print one JSON object" },
  verbose: { alias: "v", description: "Show each git command, and stack traces" },
  force: { description: "Go past a protected branch or a diverged remote" },
  offline: { description: "Ask no model" },
  provider: { value: "NAME", description: "gemini, openai, command or offline" },
  model: { value: "NAME", description: "The model to ask" },
  "no-cache": { description: "Reuse no earlier reply or verification" },
  "no-sign": { description: "Do not sign the rewritten commits" },
  "no-verify": { description: "Skip hooks and any configured --verify" },
  verify: { value: "COMMAND", description: "Run this on the result before a branch moves" },
  "verify-each": { description: "Run it on every rewritten commit" },
  "verify-image": { value: "IMAGE", description: "Run it in a container of this image" },
  help: { alias: "h", description: "Show this help" },
  version: { description: "Show the version" },
} as const satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

type ValueOf<Spec> = Spec extends { repeats: true } ? string[] : Spec extends { value: string } ? string : boolean;

export type Flags = { [Name in FlagName]?: ValueOf<(typeof FLAGS)[Name]> };

/** Each flag, and those that cannot go with it. */
export const EXCLUSIONS: [FlagName, FlagName[]][] = [
  ["stack", ["flatten", "root", "net"]],
  ["net", ["all"]],
  ["flatten", ["root", "show-prompt", "delete-backups"]],
  ["delete-backups", ["instruct", "plan", "save-plan", "show-prompt", "root", "no-fixup", "no-reword"]],
  ["show-prompt", ["plan", "save-plan"]],
  ["plan", ["model", "allow-files", "hint"]],
  ["entry", ["plan", "model", "allow-files", "hint", "show-prompt", "delete-backups"]],
  ["offline", ["model"]],
  ["no-verify", ["verify", "verify-each", "verify-image"]],
  ["accept-verified", ["no-verify", "no-resolve", "abort"]],
  ["push", ["no-push", "check", "dry-run", "abort"]],
  ["rebase-merges", ["flatten"]],
  ["check", ["dry-run"]],
  ["continue", ["abort", "check", "dry-run", "base", "parent", "rebase-merges", "flatten"]],
  ["abort", ["check", "dry-run", "base", "parent", "rebase-merges", "flatten"]],
];

export function flagsOf(command: Command): [FlagName, Flag][] {
  const all = Object.entries(FLAGS) as [FlagName, Flag][];
  return all.filter(([, { only }]) => only?.includes(command) ?? true);
}

export const EXIT_CODES = {
  0: "done",
  1: "failed",
  2: "refused",
  3: "conflicts",
  4: "not verified",
  5: "not ready",
  130: "interrupted",
} as const;
