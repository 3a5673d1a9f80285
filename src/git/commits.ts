import { decodeBytes } from "../runtime/decode.ts";
import { Failure, refusal } from "../runtime/failure.ts";
import { LIMITS } from "../runtime/limits.ts";
import { count, shortId } from "../runtime/words.ts";
import type { Git } from "./git.ts";
import { readObjects } from "./objects.ts";

export interface Person {
  name: string;
  email: string;
  /** Seconds since 1970 and a zone, as git stores them. */
  date: string;
}

/** The parts of a commit that a rewrite carries over byte for byte. */
export interface Authorship {
  author: Buffer;
  encoding: string | undefined;
  message: Buffer;
  /** Whole lines that other tools add to the header, such as jj's `change-id`. One character is one byte. */
  extraHeaders?: string | undefined;
}

export interface Commit {
  id: string;
  tree: string;
  parents: string[];
  author: Person;
  /** Seconds since 1970. Later than the author's date once it has been amended or rebased. */
  committedAt: number;
  message: string;
  subject: string;
  raw: Authorship;
}

export function parsePerson(line: string): Person {
  const [, name = "", email = "", date = ""] = /^([^<]*)<([^>]*)> ?(.*)$/s.exec(line) ?? [];
  return { name: name.trim(), email, date };
}

export function subjectOf(message: string): string {
  return message.trimStart().split("\n", 1)[0]?.trimEnd() ?? "";
}

const STANDARD_HEADER = /^(tree|parent|author|committer|encoding) /;
/** Signatures, and records of a conflicted tree, are true only of the commit that they were written for. */
const PERISHABLE_HEADER = /^(gpgsig(-\w+)?|mergetag|jj:trees|jj:conflict-labels|gitbutler-conflicted)\s/;

function extraHeadersIn(header: string): string | undefined {
  // A line that starts with a space continues the one before.
  const fields = header.split(/\n(?! )/).filter((field) => field !== "");
  const kept = fields.filter((field) => !STANDARD_HEADER.test(field) && !PERISHABLE_HEADER.test(field));
  return kept.length > 0 ? `${kept.join("\n")}\n` : undefined;
}

function parseCommit(id: string, content: Buffer): Commit {
  const blankLine = content.indexOf("\n\n");
  const headerEnd = blankLine < 0 ? content.length : blankLine;
  const header = content.toString("latin1", 0, headerEnd);
  const headers = header.split("\n");
  const values = (name: string) =>
    headers.filter((line) => line.startsWith(`${name} `)).map((line) => line.slice(name.length + 1));
  const raw = {
    author: Buffer.from(values("author")[0] ?? "", "latin1"),
    encoding: values("encoding")[0],
    message: content.subarray(headerEnd + 2),
    extraHeaders: extraHeadersIn(header),
  };
  const message = decodeBytes(raw.message, raw.encoding);
  const author = parsePerson(decodeBytes(raw.author, raw.encoding));
  const tree = values("tree")[0] ?? "";
  const committedAt = Number.parseInt(parsePerson(values("committer")[0] ?? "").date, 10);
  return { id, tree, parents: values("parent"), author, committedAt, message, subject: subjectOf(message), raw };
}

export async function readCommits(git: Git, ids: readonly string[]): Promise<Commit[]> {
  return (await readObjects(git, ids)).map((object, index) => {
    if (object?.type === "commit") return parseCommit(object.id, object.content);
    throw new Failure(`Commit ${shortId(ids[index] ?? "")} cannot be read.`, "Check the repository with git fsck.");
  });
}

/** The ids that `git rev-list` selects, parents before children. */
export async function listCommits(git: Git, selection: readonly string[]): Promise<string[]> {
  return git.lines(["rev-list", "--topo-order", "--reverse", ...selection, "--"]);
}

/** The parents of each commit that `tips` have and `base` lacks. A tip that no longer exists is passed over. */
export async function readGraph(git: Git, tips: readonly string[], base: string): Promise<Map<string, string[]>> {
  const input = `${[...new Set(tips), `^${base}`].join("\n")}\n`;
  const lines = await git.lines(["rev-list", "--parents", "--ignore-missing", "--stdin"], { input });
  return new Map(lines.map((line) => line.split(" ")).map(([id = "", ...parents]) => [id, parents]));
}

/** The newest messages from `tip` down, merges aside, with their authors' names. */
export async function recentMessages(git: Git, tip: string, most: number) {
  const records = await git.fields(["log", "-z", "--no-merges", `--max-count=${most}`, "--format=%an%n%B", tip, "--"]);
  return records.map((record) => {
    const [author = "", ...lines] = record.split("\n");
    const message = lines.join("\n");
    return { author, message, subject: subjectOf(message) };
  });
}

/** Reads the commits that are to be rewritten, unless there are too many. */
export async function readRange(git: Git, ids: readonly string[]): Promise<Commit[]> {
  if (ids.length > LIMITS.commitsInRange) {
    throw refusal(
      `The range has ${count(ids.length, "commit")}; the limit is ${count(LIMITS.commitsInRange, "commit")}.`,
      "Name the branch that yours really starts from, or a nearer commit such as HEAD~100.",
    );
  }
  return readCommits(git, ids);
}

/** The author's date, in seconds since 1970. */
export function writtenAt({ author }: Commit): number {
  return Number.parseInt(author.date, 10);
}

export function isMerge(commit: Commit): boolean {
  return commit.parents.length > 1;
}

export function mergeBase(git: Git, a: string, b: string): Promise<string | undefined> {
  return git.query(["merge-base", a, b]);
}

/** Those of the commits that none of the others has. */
export async function independentOf(git: Git, ids: readonly string[]): Promise<string[]> {
  const distinct = [...new Set(ids)];
  return distinct.length > 1 ? git.lines(["merge-base", "--independent", ...distinct]) : distinct;
}

export async function isAncestor(git: Git, ancestor: string, descendant: string): Promise<boolean> {
  if (ancestor === descendant) return true;
  return (await git.attempt(["merge-base", "--is-ancestor", ancestor, descendant])).code === 0;
}

export interface Distance {
  ahead: number;
  behind: number;
}

export async function distance(git: Git, tip: string, other: string): Promise<Distance> {
  const counts = await git.text(["rev-list", "--count", "--left-right", `${tip}...${other}`, "--"]);
  const [ahead = 0, behind = 0] = counts.split("\t").map(Number);
  return { ahead, behind };
}
