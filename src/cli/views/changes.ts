import { escapeLine } from "../../runtime/escape.ts";
import { count, listOf, shortId } from "../../runtime/words.ts";
import type { Changes, CommitChange, CommitState } from "../../workflows/changes/changes.ts";
import { BLANK, clipped, type Line, prose, type Style, styled } from "../text.ts";

const STATE_STYLES: Record<CommitState, Style> = {
  same: "dim",
  reworded: "cyan",
  changed: "yellow",
  new: "green",
  gone: "red",
};
const PATCH_STYLES: Record<string, Style> = { "+": "green", "-": "red", "@": "cyan", d: "bold" };

/** GitHub takes 65,536 characters in a comment. */
const LONGEST_COMMENT = 65_000;
const FILES_NAMED = 20;

/** Makes repository text safe where it is put. */
type Quote = (text: string) => string;

function summary({ branch, baseMoved, sameCode, files, conflicts }: Changes, quote: Quote): string[] {
  const base = quote(branch.upstream?.name ?? "the base");
  return [
    ...(baseMoved > 0 ? [`The base, ${base}, moved by ${count(baseMoved, "commit")}, which this leaves out.`] : []),
    ...(sameCode ? ["No line of the branch's own code changed."] : []),
    ...(files.length > 0 ? [`The code changed in ${listOf(files.map(quote), FILES_NAMED)}.`] : []),
    ...(conflicts.length > 0
      ? [
          `The new base conflicted in ${listOf(conflicts.map(quote), FILES_NAMED)}, so there the diff shows how that was resolved.`,
        ]
      : []),
  ];
}

/** Where a commit came from, if its row does not say. */
function origin({ state, old, subject }: CommitChange, quote: Quote): string | undefined {
  if (state === "gone" || !old.some((commit) => old.length > 1 || commit.subject !== subject)) return undefined;
  const names = old.map((commit) => `${shortId(commit.id)} ${quote(commit.subject)}`);
  return `${state === "reworded" ? "was" : "from"} ${listOf(names, 6)}`;
}

function idOf(change: CommitChange): string {
  return shortId((change.new ?? change.old[0])?.id ?? "");
}

function patchLines(patch: string): string[] {
  return patch === "" ? [] : patch.replace(/\r?\n$/, "").split(/\r?\n/);
}

export function changesView(changes: Changes): Line[] {
  const { branch, since, commits, patch } = changes;
  const source = { named: "as named", pushed: `as pushed to ${since.name}`, run: "before the last run" }[since.source];
  return [
    prose(0, styled("bold", branch.ref.name), `: since ${shortId(since.id)} (${source})`),
    ...summary(changes, (text) => text).map((text) => prose(0, text)),
    ...(commits.length > 0 ? [BLANK] : []),
    ...commits.flatMap((change) => {
      const { state, subject } = change;
      const from = origin(change, (text) => `"${text}"`);
      return [
        clipped(2, styled(STATE_STYLES[state], state.padEnd(9)), styled("yellow", idOf(change)), ` ${subject}`),
        ...(from ? [prose(11, styled("dim", from))] : []),
      ];
    }),
    ...(patch === "" ? [] : [BLANK]),
    ...patchLines(patch).map((text): Line => {
      const style = PATCH_STYLES[text.charAt(0)];
      return { indent: 0, overflow: "keep", spans: [style ? styled(style, text) : text] };
    }),
  ];
}

/** More backticks than the text has in a row. */
function backticksAround(text: string, least: number): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

/** Only inside code does a forge leave alone mentions, issue numbers and addresses as well as markup and HTML. */
export function inlineCode(text: string): string {
  const content = escapeLine(text).trim() || "(no message)";
  const ticks = backticksAround(content, 1);
  const padding = ticks.length > 1 ? " " : "";
  return `${ticks}${padding}${content}${padding}${ticks}`;
}

export function changesMarkdown(changes: Changes): string {
  const { branch, since, commits, patch } = changes;
  const rows = commits.map((change) => {
    const from = origin(change, inlineCode);
    const state = change.state === "same" ? "same" : `**${change.state}**`;
    return `- ${state} ${idOf(change)} ${inlineCode(change.subject)}${from ? `, ${from}` : ""}`;
  });
  const title = `### Changes since ${shortId(since.id)}, now at ${shortId(branch.ref.id)}`;
  const head = [title, summary(changes, inlineCode).join(" "), rows.join("\n")].filter(Boolean).join("\n\n");
  if (patch === "") return head;
  const fence = backticksAround(patch, 3);
  const diff = [`${fence}diff`, ...patchLines(patch), fence].join("\n");
  const whole = `${head}\n\n<details><summary>The diff</summary>\n\n${diff}\n\n</details>`;
  return whole.length <= LONGEST_COMMENT ? whole : `${head}\n\nThe diff is too long for a comment.`;
}
