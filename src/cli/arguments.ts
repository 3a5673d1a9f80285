// Yargs's parser alone: the rest of it is slow to load, and only --help needs it.
import parse from "yargs-parser";
import { refusal } from "../runtime/failure.ts";
import { didYouMean } from "../runtime/nearest.ts";
import {
  COMMANDS,
  type Command,
  EXCLUSIONS,
  FLAGS,
  type Flag,
  type Flags,
  flagsOf,
  WITH_PATHS,
  YOUNGER_COMMANDS,
} from "./flags.ts";

export interface Invocation {
  command: Command;
  /** The command was not typed, so the operand might be a mistyped one. */
  implied: boolean;
  /** The upstream, base, shell or command. */
  operand: string | undefined;
  /** What followed `--`, as typed: git pathspecs, relative to the current folder. */
  paths: string[];
  flags: Flags;
  /** What standard input held, with `--plan -`. */
  pipedPlan?: Buffer | undefined;
}

const SPECS = new Map<string, Flag>(Object.entries(FLAGS));

const FLAG_SPELLINGS = new Set(
  [...SPECS].flatMap(([name, { alias }]) => [`--${name}`, ...(alias ? [`-${alias}`] : [])]),
);

function split(args: readonly string[]) {
  const names = (takesValue: boolean) =>
    [...SPECS].filter(([, { value }]) => Boolean(value) === takesValue).map(([name]) => name);
  // The parser would take a lone dash for a word.
  const joined = args.flatMap((arg, at) => {
    if (arg === "-" && args[at - 1] === "--plan") return [];
    return arg === "--plan" && args[at + 1] === "-" ? "--plan=-" : arg;
  });
  const {
    _: words,
    "--": last = [],
    ...options
  } = parse(joined, {
    string: names(true),
    boolean: names(false),
    alias: Object.fromEntries([...SPECS].flatMap(([name, { alias }]) => (alias ? [[name, alias]] : []))),
    configuration: {
      "boolean-negation": false,
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-positional-numbers": false,
      "populate--": true,
      "strip-aliased": true,
    },
  });
  return {
    words: [...words, ...last].map(String),
    beforeDashes: words.length,
    options: new Map<string, unknown>(Object.entries(options)),
  };
}

function checkFlag(command: Command, name: string, value: unknown, seeHelp: string): void {
  const spec = SPECS.get(name);
  const typed = name.length === 1 ? `-${name}` : `--${name}`;
  const known = flagsOf(command).map(([flag]) => `--${flag}`);
  if (!spec) throw refusal(`Unknown flag ${typed}.`, didYouMean(typed, known) + seeHelp);
  if (!known.includes(typed))
    throw refusal(`${typed} is a flag of ${spec.only?.join(" and ")}, not of ${command}.`, seeHelp);
  if (Array.isArray(value) && !spec.repeats) throw refusal(`${typed} is given more than once.`, "Keep one of them.");
  if (spec.value && [value].flat().some((each) => String(each).trim() === ""))
    throw refusal(`${typed} needs a value.`, `Write ${typed} ${spec.value}.`);
}

function checkCombination(flags: Flags, operand: string | undefined): void {
  const clash = (a: string, b: string) => refusal(`${a} cannot be used with ${b}.`, "Leave one of them out.");
  for (const [name, others] of EXCLUSIONS) {
    const other = others.find((candidate) => flags[name] && flags[candidate]);
    if (other) throw clash(`--${name}`, `--${other}`);
  }
  if (flags["no-fixup"] && flags["no-reword"] && !flags.flatten) throw clash("--no-fixup", "--no-reword");
  if (flags.offline && (flags.provider ?? "offline") !== "offline")
    throw clash("--offline", `--provider ${flags.provider}`);
  const rival =
    (["continue", "abort"] as const).find((name) => flags[name]) ?? (flags.base && flags.base !== operand && "base");
  if (operand !== undefined && rival) throw clash(`--${rival}`, `the base ${operand}`);
}

/** The word, if it is all that is typed, is a younger command's name, and would do as a tidy's upstream too. */
export function ambiguousWord(args: readonly string[]): string | undefined {
  const { words, options } = split(args);
  const fitsTidy = [...options.keys()].every(
    (name) =>
      name !== "help" &&
      (name !== "all" || options.has("delete-backups")) &&
      flagsOf("tidy").some(([flag]) => flag === name),
  );
  return words.length === 1 && fitsTidy ? words.find((word) => YOUNGER_COMMANDS.includes(word)) : undefined;
}

/** The first word that is no flag or flag's value. */
export function firstWord(args: readonly string[]): string | undefined {
  return split(args).words[0];
}

export function isPreview(flags: Flags): boolean {
  return Boolean(flags.instruct || flags["dry-run"] || flags["show-prompt"] || flags.check);
}

export function parseArguments(args: readonly string[]): Invocation {
  const { words, beforeDashes, options } = split(args);
  const first = words[0] === "sy" ? "sync" : (words[0] ?? "");
  const implied = !Object.hasOwn(COMMANDS, first);
  const command = implied ? "tidy" : (first as Command);
  const seeHelp = `See \`ai-rebase help ${command}\`.`;
  // The parser would read --yes=no as true.
  const switchWithValue = args
    .slice(0, args.includes("--") ? args.indexOf("--") : undefined)
    .map((arg) => /^--([\w-]+)=/.exec(arg)?.[1] ?? "")
    .find((name) => SPECS.has(name) && !SPECS.get(name)?.value);
  if (switchWithValue) throw refusal(`--${switchWithValue} takes no value.`, seeHelp);
  for (const [name, value] of options) checkFlag(command, name, value, seeHelp);
  const paths = WITH_PATHS.includes(command) && beforeDashes > 0 ? words.splice(beforeDashes) : [];
  const lateFlag = paths.find((path) => FLAG_SPELLINGS.has(path.replace(/=.*/s, "")));
  if (lateFlag)
    throw refusal(
      `${lateFlag} comes after --, where only paths go.`,
      `Put it before --. For a file, write ./${lateFlag}.`,
    );
  const operands = words.slice(implied ? 0 : 1);
  const extra = operands[command === "undo" ? 0 : 1];
  if (extra !== undefined) {
    throw refusal(
      `Unexpected argument ${extra}.`,
      implied ? `${didYouMean(first, Object.keys(COMMANDS))}See \`ai-rebase --help\`.` : seeHelp,
    );
  }
  const flags: Flags = Object.fromEntries(
    [...options].map(([name, value]) => [name, SPECS.get(name)?.repeats ? [value].flat() : value]),
  );
  if (flags.exact && !flags.plan && !flags.entry) throw refusal("--exact goes with --plan or -e.", seeHelp);
  if (command === "tidy" && flags.all && !flags["delete-backups"])
    throw refusal("--all goes with absorb, hunks or --delete-backups.", seeHelp);
  checkCombination(flags, operands[0]);
  if (flags["dry-run"] && SPECS.get("instruct")?.only?.includes(command) && !flags["delete-backups"])
    flags.instruct = true;
  return { command, implied, operand: operands[0], paths, flags };
}
