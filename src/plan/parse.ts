import { groupBy, unique } from "../runtime/collections.ts";
import { LIMITS } from "../runtime/limits.ts";
import { figure } from "../runtime/words.ts";
import type { Edit, Note, Reword } from "./plan.ts";
import { withoutRepeats } from "./repeats.ts";
import type { WrittenCommit } from "./series.ts";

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
  /** Entries that are broken. */
  problems: PlanError[];
  /** Lines outside the grammar: a mistake in a file, small talk in a model's reply. */
  strayLines: number[];
}

const KEYWORD =
  /^(?:[-*>] |\d{1,4}\. )?[*`]{0,2}(FIXUP|MOVE|DROP|NOTE|COMPOSE|COMMIT|REWORD|REASON|NEW_MESSAGE|REQUEST_FILES)[*`]{0,2}\s?:[*`]{0,2}(.*)$/is;
const LISTING = /^(MOVE|DROP|COMMIT)$/i;
const HUNK_ID = /^(\w+)\.(\d+[a-z]*)$/i;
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
  private awaitingMessage: OnLine<Reword> | WrittenCommit | undefined;

  constructor(text: string) {
    this.lines = text.split(/\r?\n/);
    while (this.line < this.lines.length) this.readLine(this.lines[this.line++] ?? "");
    this.closeEntry();
  }

  private readLine(raw: string): void {
    const text = raw.trim().replace(/\s+/g, " ");
    if (text === "" || text.startsWith("#") || FENCE.test(text)) return;
    const [, keyword = "", rest = ""] = KEYWORD.exec(text) ?? [];
    const value = rest.trim();
    const words = value.replace(/[*`]/g, "").split(" ");
    if (keyword && !this.hasRoomFor(LISTING.test(keyword) ? listed(words).length || 1 : 1)) return;
    switch (keyword.toUpperCase()) {
      case "FIXUP":
        this.readFixup(words);
        break;
      case "MOVE":
        this.readMove(words);
        break;
      case "DROP":
        this.readDrop(words);
        break;
      case "REWORD":
        this.readReword(words);
        break;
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
        this.readCommit(words);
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
        if (/^[*`]{0,2}NO_CHANGES[*`.]{0,3}$/i.test(text)) this.plan.noChanges = true;
        else this.plan.strayLines.push(this.line);
    }
  }

  private readFixup([commit, keyword, into, ...extra]: string[]): void {
    this.closeEntry();
    if (!commit || !into || keyword?.toUpperCase() !== "INTO" || extra.length > 0) {
      this.complain("expected a commit id, INTO, and another commit id");
      return;
    }
    this.add({ kind: "fold", commit, into, reason: "" });
  }

  private readMove(words: string[]): void {
    this.closeEntry();
    const [keyword, into] = words.slice(-2);
    const hunks = listed(words.slice(0, -2)).map((word) => HUNK_ID.exec(word));
    if (!into || keyword?.toUpperCase() !== "INTO" || hunks.length === 0 || hunks.includes(null)) {
      this.complain("expected hunk ids such as 4f2a9c1.2, INTO, and a commit id");
      return;
    }
    for (const [commit = "", own] of groupBy(hunks, (hunk) => hunk?.[1]))
      this.add({ kind: "move", commit, hunks: own.map((hunk) => hunk?.[2]?.toLowerCase() ?? ""), into, reason: "" });
  }

  private readDrop(words: string[]): void {
    this.closeEntry();
    const commits = listed(words);
    if (commits.length === 0) this.complain("expected the ids of commits that together change nothing");
    else this.add({ kind: "drop", commits, reason: "" });
  }

  private readNote(value: string): void {
    const [, commit = "", text = value] = /^`?([0-9a-f]{4,64})`?:? (.+)$/i.exec(value) ?? [];
    this.plan.notes.push({ commit, text, line: this.line });
  }

  private readCommit(words: string[]): void {
    this.closeEntry();
    const hunks = listed(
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

  private add(edit: Edit): void {
    const onLine = { ...edit, line: this.line };
    this.plan.edits.push(onLine);
    this.lastEntry.push(onLine);
  }

  private readReword([commit, ...extra]: string[]): void {
    this.closeEntry();
    if (!commit || extra.length > 0) {
      this.complain("expected exactly one commit id");
      return;
    }
    const reword = { kind: "reword" as const, commit, message: "", reason: "", line: this.line };
    [this.awaitingMessage, this.lastEntry] = [reword, [reword]];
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
      entry.message = messageFrom([firstLine, ...this.lines.slice(start, end)], indent);
      if ("hunks" in entry) this.plan.series.push(entry);
      else this.plan.edits.push(entry);
    }
    this.awaitingMessage = undefined;
    this.line = ended ? end + 1 : end;
  }

  private closeEntry(): void {
    if (this.awaitingMessage) this.complain("no NEW_MESSAGE follows", this.awaitingMessage.line);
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
