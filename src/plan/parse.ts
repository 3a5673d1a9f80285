import { unique } from "../runtime/collections.ts";
import { LIMITS } from "../runtime/limits.ts";
import { figure } from "../runtime/words.ts";
import type { EntryReader } from "./entries.ts";
import { ENTRY_READERS } from "./entries.ts";
import type { Edit, Note, Reword, Split } from "./plan.ts";
import { editsOf } from "./plan.ts";
import { withoutRepeats } from "./repeats.ts";
import { wordsOf } from "./selectors.ts";
import type { WrittenCommit } from "./series.ts";
import { withOwnMessage } from "./series.ts";

export type OnLine<T> = T & { line: number };

export interface FileRequest {
  commit: string;
  path: string;
}

export interface PlanError {
  line: number;
  reason: string;
}

/** What a text says. Its ids are as written: the gate has not seen them yet. */
export interface ParsedPlan {
  edits: OnLine<Edit>[];
  notes: OnLine<Note>[];
  /** The commits that a new series replaces, as FIRST..LAST. */
  range: string | undefined;
  series: WrittenCommit[];
  fileRequests: FileRequest[];
  noChanges: boolean;
  flatten: boolean;
  /** Entries that are broken. */
  problems: PlanError[];
  /** Lines outside the grammar: a mistake in a file, small talk in a model's reply. */
  strayLines: number[];
}

const KEYWORD =
  /^(?:[-*>] |\d{1,4}\. )?[*`]{0,2}(FIXUP|MOVE|DROP|ORDER|SPLIT|UNCOMMIT|NOTE|COMPOSE|COMMIT|REWORD|REASON|NEW_MESSAGE|REQUEST_FILES)[*`]{0,2}\s?:[*`]{0,2}(.*)$/is;
const LISTING = /^(MOVE|DROP|ORDER|SPLIT|UNCOMMIT|COMMIT)$/i;
const FENCE = /^(```|~~~)/;

/** Inside a message, a backslash before one of these makes it ordinary text. */
export const MESSAGE_DELIMITER = /^\s*\\*(END_MESSAGE|NEW_MESSAGE:)\s*$/i;

function messageFrom(lines: readonly string[], indent: string): string {
  const text = lines
    .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line.trimStart()))
    .map((line) => (MESSAGE_DELIMITER.test(line) ? line.replace("\\", "") : line))
    .join("\n")
    .trim();
  const fenced = text.startsWith("```") && text.endsWith("\n```");
  return fenced ? text.split("\n").slice(1, -1).join("\n") : text;
}

/** Ids may have commas between them. */
function listed(words: readonly string[]): string[] {
  return unique(words.flatMap((word) => word.split(","))).filter(Boolean);
}

function parseFileRequests(list: string): FileRequest[] {
  return list
    .replace(/^\[|\]$/g, "")
    .split(/,(?=\s{0,9}["'`]?[0-9a-f]{4,64}:)/i)
    .flatMap((item) => {
      const [, commit, path] = /^([^\s:]+):(.+)$/.exec(item.trim().replace(/^["'`]|["'`]$/g, "")) ?? [];
      return commit && path ? [{ commit, path: path.trim() }] : [];
    });
}

class PlanReader {
  readonly plan: ParsedPlan = {
    edits: [],
    notes: [],
    range: undefined,
    series: [],
    fileRequests: [],
    noChanges: false,
    flatten: false,
    problems: [],
    strayLines: [],
  };
  private readonly lines: string[];
  /** The number of the line just read, which is also the index of the next. */
  private line = 0;
  /** One line that moves hunks of several commits is an edit for each. */
  private lastEntry: { reason: string }[] = [];
  private lastReason = "";
  private items = 0;
  private awaitingMessage: OnLine<Reword | Split>[] | WrittenCommit | undefined;

  constructor(text: string) {
    this.lines = text.split(/\r?\n/);
    while (this.line < this.lines.length) this.readLine(this.lines[this.line++] ?? "");
    this.closeEntry();
    this.findSplitMessages();
  }

  private readLine(raw: string): void {
    const text = raw.trim().replace(/\s+/g, " ");
    if (text === "" || text.startsWith("#") || FENCE.test(text)) return;
    const [, keyword = "", rest = ""] = KEYWORD.exec(text) ?? [];
    const value = rest.trim();
    const words = value.replace(/[*`]/g, "").split(" ");
    if (keyword && !this.hasRoomFor(LISTING.test(keyword) ? listed(words).length || 1 : 1)) return;
    const readEntry = ENTRY_READERS[keyword.toUpperCase()];
    switch (keyword.toUpperCase()) {
      case "NOTE":
        this.readNote(value);
        break;
      case "COMPOSE":
        this.closeEntry();
        if (this.plan.range || !/^\w+( ?\.\. ?\w+)?$/.test(words.join(" ")))
          this.complain("expected one range of commits, such as 9be03d7..4f2a9c1");
        else this.plan.range = words.join("");
        break;
      case "COMMIT":
        this.readCommit(words, raw.slice(raw.indexOf(":") + 1));
        break;
      case "REASON":
        this.lastReason = value;
        if (this.lastEntry.length === 0) this.complain("REASON must follow the entry that it explains");
        break;
      case "NEW_MESSAGE":
        this.readMessage(value, raw.slice(0, raw.length - raw.trimStart().length));
        break;
      case "REQUEST_FILES":
        for (const request of parseFileRequests(value)) this.plan.fileRequests.push(request);
        break;
      default:
        // A JSON string keeps its own spaces.
        if (readEntry) this.add(readEntry, wordsOf(raw.slice(raw.indexOf(":") + 1)));
        else if (/^[*`]{0,2}NO_CHANGES[*`.]{0,3}$/i.test(text)) this.plan.noChanges = true;
        else if (/^[*`]{0,2}FLATTEN[*`:]{0,3}$/i.test(text)) this.plan.flatten = true;
        else this.plan.strayLines.push(this.line);
    }
  }

  private readNote(value: string): void {
    const [, commit = "", text = value] = /^`?([0-9a-f]{4,64})`?:? (.+)$/i.exec(value) ?? [];
    this.plan.notes.push({ commit, text, line: this.line });
  }

  private readCommit(words: string[], text: string): void {
    this.closeEntry();
    const hunks = text.includes('"')
      ? wordsOf(text)
      : listed(
          words
            .join(" ")
            .replace(/ ?([-–]) ?/g, "$1")
            .split(" "),
        );
    if (hunks.length === 0) this.complain("expected the numbers of some hunks");
    this.awaitingMessage = { hunks, message: "", line: this.line };
    // A reason may follow, and has no use here.
    this.lastEntry = [{ reason: "" }];
  }

  private add(readEntry: EntryReader, words: string[]): void {
    this.closeEntry();
    const read = readEntry(words, this.line);
    if (typeof read === "string") this.complain(read);
    const edits = (typeof read === "string" ? [] : read).map((edit) => ({ ...edit, line: this.line }));
    const unwritten = edits.flatMap((edit) => ("message" in edit && edit.message === "" ? edit : []));
    this.lastEntry = edits;
    if (unwritten.length > 0) this.awaitingMessage = unwritten;
    for (const edit of edits) if (edit.kind !== "reword" || edit.message !== "") this.plan.edits.push(edit);
  }

  /** A split that has no message of its own takes that of a REWORD of its name. */
  private findSplitMessages(): void {
    const { plan } = this;
    const unwritten = editsOf(plan.edits, "split").filter(({ message }) => message === "");
    const rewords = new Map(editsOf(plan.edits, "reword").map((reword) => [reword.commit, reword]));
    const spent = new Set<Edit>();
    for (const split of unwritten) {
      const reword = rewords.get(split.into);
      split.message = reword?.message ?? "";
      spent.add(reword ?? split);
      if (!reword) this.complain("no NEW_MESSAGE follows", split.line);
    }
    plan.edits = plan.edits.filter((edit) => !spent.has(edit));
  }

  private readMessage(firstLine: string, indent: string): void {
    const start = this.line;
    const isBoundary = (line: string) => /^(END_MESSAGE|NEW_MESSAGE:)$/i.test(line.trim());
    let end = start;
    while (end < this.lines.length && !isBoundary(this.lines[end] ?? "")) end++;
    const entry = this.awaitingMessage;
    const ended = this.lines[end]?.trim().toUpperCase() === "END_MESSAGE";
    if (!ended) this.complain("this message has no END_MESSAGE line");
    else if (!entry) this.complain("this message belongs to no commit");
    else {
      const message = messageFrom([firstLine, ...this.lines.slice(start, end)], indent);
      if (!Array.isArray(entry)) this.plan.series.push({ ...entry, message });
      for (const edit of Array.isArray(entry) ? entry : []) {
        edit.message = message;
        if (edit.kind === "reword") this.plan.edits.push(edit);
      }
    }
    this.awaitingMessage = undefined;
    this.line = ended ? end + 1 : end;
  }

  private closeEntry(): void {
    const [waiting] = [this.awaitingMessage ?? []].flat();
    const inline = waiting && !("kind" in waiting) && withOwnMessage(waiting);
    if (inline) this.plan.series.push(inline);
    else if (waiting && !("into" in waiting)) this.complain("no NEW_MESSAGE follows", waiting.line);
    this.awaitingMessage = undefined;
    for (const edit of this.lastEntry) edit.reason = this.lastReason;
    [this.lastEntry, this.lastReason] = [[], ""];
  }

  /** Past the limit, the rest of the text is not read. */
  private hasRoomFor(items: number): boolean {
    this.items += items;
    if (this.items <= LIMITS.planItems) return true;
    this.complain(
      `a plan has at most ${figure(LIMITS.planItems)} entries and ids; check that it does not repeat itself`,
    );
    this.line = this.lines.length;
    return false;
  }

  private complain(reason: string, line = this.line): void {
    this.plan.problems.push({ line, reason });
  }
}

/** The one grammar of model replies, plan files and hand edits. Never throws. */
export function parsePlan(text: string): ParsedPlan {
  const { plan } = new PlanReader(text);
  return { ...plan, ...withoutRepeats(plan) };
}
