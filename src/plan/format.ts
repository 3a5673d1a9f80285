import { escapeLine } from "../runtime/escape.ts";
import { MESSAGE_DELIMITER } from "./parse.ts";
import type { Edit, Plan } from "./plan.ts";
import { isNewCommit } from "./plan.ts";

export interface Naming {
  /** An unambiguous prefix of the id. */
  abbreviate(id: string): string;
  subjectOf(id: string): string;
  /** All the commits, oldest first, to be listed below the plan. */
  ids?: readonly string[];
}

const HEADER = `# An ai-rebase plan. Delete an entry to leave its commit as it is.
# Outside a message, lines that start with # are comments.`;

const GRAMMAR = `# Entries, in any order. Any revision names a commit.
#   FIXUP: <commit> INTO <commit>   fold a whole commit
#   MOVE: <hunks> INTO <commit>     hunks are 4f2a9c1.2, .3-9, .rest or :path; see \`ai-rebase hunks\`
#   SPLIT: <hunks> AS <name>        a new commit, @name; then its message, as for REWORD
#   ORDER: <commit> <commit>        these swap places into this order
#   DROP: <commit> <commit>         take out commits that cancel, or an empty one
#   UNCOMMIT: <hunks or commits>    out of the history, into the work tree
#   FLATTEN                         take the merges out first
#   REWORD: <commit>                then the lines NEW_MESSAGE:, the message, and END_MESSAGE`;

function reasonLines(reason: string): string[] {
  return reason ? [`REASON: ${escapeLine(reason)}`] : [];
}

export function messageLines(message: string): string[] {
  const lines = message.trimEnd().split("\n");
  return [
    "NEW_MESSAGE:",
    ...lines.map((line) => (MESSAGE_DELIMITER.test(line) ? line.replace(/\S/, "\\$&") : line)),
    "END_MESSAGE",
  ];
}

function entryLines(edit: Edit, { abbreviate, subjectOf }: Naming): string[] {
  const subject = (id: string) => (isNewCommit(id) ? id : `"${escapeLine(subjectOf(id))}"`);
  const reason = reasonLines(edit.reason);
  if ("commits" in edit) {
    const subjects = edit.commits.map(subject).join(edit.kind === "drop" ? " and " : ", then ");
    return [`# ${subjects}`, `${edit.kind.toUpperCase()}: ${edit.commits.map(abbreviate).join(" ")}`, ...reason];
  }
  const [id, source] = [abbreviate(edit.commit), subject(edit.commit)];
  if (edit.kind === "reword") return [`# was ${source}`, `REWORD: ${id}`, ...reason, ...messageLines(edit.message)];
  const what =
    edit.kind === "fold"
      ? `FIXUP: ${id}`
      : `${edit.kind.toUpperCase()}: ${edit.hunks.map((label) => `${id}.${label}`).join(" ")}`;
  if (edit.kind === "uncommit") return [`# out of ${source}`, what, ...reason];
  if (edit.kind === "split")
    return [`# out of ${source}`, `${what} AS ${edit.into.slice(1)}`, ...reason, ...messageLines(edit.message)];
  return [`# ${source} into ${subject(edit.into)}`, `${what} INTO ${abbreviate(edit.into)}`, ...reason];
}

/** The text that `parsePlan` reads back. */
export function formatPlan(plan: Plan, naming: Naming, { flatten } = { flatten: false }): string {
  const entries = [...(flatten ? [["FLATTEN"]] : []), ...plan.map((edit) => entryLines(edit, naming))];
  const body = entries.map((lines) => lines.join("\n")).join("\n\n") || "NO_CHANGES";
  const commits = naming.ids?.map((id) => `#   ${naming.abbreviate(id)} ${escapeLine(naming.subjectOf(id))}`);
  const footer = commits ? [["# The commits, oldest first:", ...commits].join("\n"), GRAMMAR] : [];
  return `${[HEADER, body, ...footer].join("\n\n")}\n`;
}

/** The shortest length, from 7 up, at which all these ids differ. */
export function abbreviatorFor(ids: readonly string[]): (id: string) => string {
  let length = 7;
  while (length < 64 && new Set(ids.map((id) => id.slice(0, length))).size < ids.length) length++;
  return (id) => (isNewCommit(id) ? id : id.slice(0, length));
}
