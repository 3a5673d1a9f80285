import { recentMessages } from "../git/commits.ts";
import type { Git } from "../git/git.ts";
import { shareOf, tallyOf } from "../runtime/collections.ts";
import { LIMITS } from "../runtime/limits.ts";
import { bodyOf } from "./message.ts";
import { isSignOff, ticketsIn, trailersOf } from "./trailers.ts";

const SAMPLE_SIZE = 100;
const FEWEST_SAMPLES = 5;
const CONVENTIONAL = /^(feat|fix|docs|style|refactor|perf|test|build|ci|chore|revert)(\([^)]*\))?!?: /;
const PREFIX = /^(?:(?:[\w./*,+-]+(?:\([^)]*\))?!?:|\[[^\]]+\]:?|[A-Z][A-Z0-9]+-\d+|#\d+) +)+/;
/** A forge appends "(#123)" when it merges; the author did not write that. */
const FORGE_SUFFIX = /(?: ?\([#!]\d+\))+$/;
const MACHINE_MADE = /^(Merge|Revert|Reapply|fixup!|squash!|amend!) /;

/** How the team writes messages. A share is the part of the sampled commits that has the habit, from 0 to 1. */
export interface HouseStyle {
  subjects: string[];
  conventionalShare: number;
  /** Any `area: ` prefix, Conventional Commits included. */
  areaShare: number;
  areas: string[];
  capitalShare: number;
  lowerCaseShare: number;
  periodShare: number;
  ticketShare: number;
  bodyShare: number;
  signOffShare: number;
  /** Nine subjects in ten are no longer than this. */
  subjectWidth: number;
  bodyWidth: number | undefined;
}

/** Parts a subject into its `area: `, `[tag] ` or ticket prefix and what it says. */
export function splitSubject(subject: string): { prefix: string; summary: string } {
  const prefix = PREFIX.exec(subject)?.[0] ?? "";
  return { prefix, summary: subject.slice(prefix.length) };
}

export function areaOf(subject: string): string | undefined {
  return /^([\w./*,+-]+)(?:\([^)]*\))?!?: /.exec(subject)?.[1];
}

function ninthDecile(lengths: number[]): number | undefined {
  return lengths.sort((a, b) => a - b)[Math.floor(lengths.length * 0.9)];
}

/** Learns from the commits just below the branch. Undefined if there are too few to tell. */
export async function learnHouseStyle(git: Git, upstream: string | undefined): Promise<HouseStyle | undefined> {
  if (upstream === undefined) return undefined;
  const style = styles.get(upstream) ?? readHouseStyle(git, upstream);
  styles.set(upstream, style);
  return style;
}

/** By the id of the upstream. The advisor and the closing check both ask. */
const styles = new Map<string, Promise<HouseStyle | undefined>>();

async function readHouseStyle(git: Git, upstream: string): Promise<HouseStyle | undefined> {
  const commits = (await recentMessages(git, upstream, SAMPLE_SIZE)).filter(
    ({ author, subject }) =>
      !author.endsWith("[bot]") && !MACHINE_MADE.test(subject) && subject.length <= LIMITS.subjectCharacters,
  );
  if (commits.length < FEWEST_SAMPLES) return undefined;
  const subjects = commits.map((commit) => commit.subject.replace(FORGE_SUFFIX, ""));
  const summaries = subjects.map((subject) => splitSubject(subject).summary);
  const areas = tallyOf(subjects.flatMap((subject) => areaOf(subject) ?? []));
  const proseLines = commits
    .flatMap(({ message }) => bodyOf(message).split("\n"))
    .filter((line) => /( \S+){6}/.test(line));
  return {
    subjects,
    conventionalShare: shareOf(subjects, (subject) => CONVENTIONAL.test(subject)),
    areaShare: shareOf(subjects, (subject) => areaOf(subject) !== undefined),
    areas: [...areas].sort((a, b) => b[1] - a[1]).map(([area]) => area),
    capitalShare: shareOf(summaries, (summary) => /^\p{Lu}/u.test(summary)),
    lowerCaseShare: shareOf(summaries, (summary) => /^\p{Ll}/u.test(summary)),
    periodShare: shareOf(subjects, (subject) => subject.endsWith(".")),
    ticketShare: shareOf(subjects, (subject) => ticketsIn(subject).length > 0),
    bodyShare: shareOf(commits, ({ message }) => /^(?![\w-]+: )\S/m.test(bodyOf(message))),
    signOffShare: shareOf(commits, ({ message }) => trailersOf(message).some(isSignOff)),
    subjectWidth: ninthDecile(subjects.map((subject) => subject.length)) ?? 0,
    bodyWidth: ninthDecile(proseLines.map((line) => line.length)),
  };
}
