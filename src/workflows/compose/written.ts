// A series as text: for a plan file, and for the editor.

import { unitOf } from "../../hunks/diff-words.ts";
import type { Hunk } from "../../hunks/hunk.ts";
import { cleanMessage } from "../../messages/message.ts";
import { messageLines } from "../../plan/format.ts";
import type { ParsedPlan } from "../../plan/parse.ts";
import { editsOf } from "../../plan/plan.ts";
import { refuseFaults } from "../../plan/read-written.ts";
import { ALL, labelsOf } from "../../plan/selectors.ts";
import { describeFaults, groupLabels, withLabels, withRanges } from "../../plan/series.ts";
import { groupBy, unique } from "../../runtime/collections.ts";
import { escapeLine } from "../../runtime/escape.ts";
import { refusal } from "../../runtime/failure.ts";
import type { Part } from "./arrange.ts";
import type { NetChange } from "./net-change.ts";
import type { Ties } from "./ties.ts";

const HEADER = `# A new series, oldest commit first. Give each hunk to one commit, and each commit a message.
# \`ai-rebase hunks --net\` shows the hunks. Outside a message, lines that start with # are comments.`;

export function formatSeries(net: NetChange, parts: readonly Part[]): string {
  const name = (hunks: readonly Hunk[]) => withRanges(labelsOf(hunks, net.hunks)).join(" ");
  const blocks = parts.map(({ hunks, message, isUncommitted }) => [
    ...[...groupBy(hunks, ({ diff }) => diff.path)].map(([path, own]) => `# ${name(own)}: ${escapeLine(path)}`),
    ...(isUncommitted ? [`UNCOMMIT: ${name(hunks)}`] : [`COMMIT: ${name(hunks)}`, ...messageLines(message)]),
  ]);
  const range = [net.olds[0], net.olds.at(-1)].map((commit) => commit?.id.slice(0, 12)).join("..");
  return `${[HEADER, `COMPOSE: ${range}`, ...blocks.map((lines) => lines.join("\n"))].join("\n\n")}\n`;
}

export function partsFrom(net: NetChange, { series }: ParsedPlan, groups: readonly string[][]): Part[] {
  const byLabel = new Map(net.hunks.map((hunk) => [hunk.label, hunk]));
  return series.map(({ message }, place) => ({
    hunks: (groups[place] ?? []).flatMap((label) => byLabel.get(label) ?? []),
    message: cleanMessage(message),
  }));
}

/** A person meant every line, so any fault stops the run. */
export function readSeries(net: NetChange, parsed: ParsedPlan, name: string): Part[] {
  if (parsed.series.length === 0) refuseFaults(name, parsed.problems);
  if (parsed.series.length === 0)
    throw refusal(`${name} holds no COMMIT entry.`, "Write one with compose --instruct --save-plan, then edit it.");
  const uncommits = editsOf(parsed.edits, "uncommit").map(({ commit, hunks, line }) => ({
    hunks: hunks.map((selector) => (selector === ALL ? commit : commit === "" ? selector : `${commit}.${selector}`)),
    message: "",
    line,
  }));
  const entries = withLabels([...parsed.series, ...uncommits], net.hunks);
  const grouping = groupLabels(
    entries,
    net.hunks.map(({ label }) => label),
  );
  const reason = describeFaults(grouping, 8);
  refuseFaults(name, [
    ...parsed.problems,
    ...parsed.edits
      .filter(({ kind }) => kind !== "uncommit")
      .map(({ line }) => ({ line, reason: "compose takes only COMPOSE, COMMIT and UNCOMMIT entries" })),
    ...parsed.series
      .filter(({ message }) => cleanMessage(message) === "")
      .map(({ line }) => ({ line, reason: "this commit has no message" })),
    ...entries
      .filter(({ hunks }) => hunks.length === 0)
      .map(({ line }) => ({ line, reason: "no hunk is left for it" })),
    ...(reason ? [{ line: grouping.faultyLine ?? parsed.series.at(-1)?.line, reason }] : []),
  ]);
  const parts = partsFrom(net, parsed, grouping.groups);
  const leaving = new Set(grouping.groups.slice(parts.length).flat());
  const hunks = net.hunks.filter(({ label }) => leaving.has(label));
  return hunks.length > 0 ? [...parts, { hunks, message: "", isUncommitted: true }] : parts;
}

/** A start for a person to work from: a commit for each file, with its test or lock file, definitions first. */
export function groupByFiles(net: NetChange, { uses, manifests }: Ties): Part[] {
  const keyOf = (hunk: Hunk): string => {
    const manifest = manifests.get(hunk)?.[0];
    return manifest ? keyOf(manifest) : unitOf(hunk.diff.path) || hunk.diff.path;
  };
  const groups = groupBy(net.hunks, keyOf);
  const needs = groupBy(uses, ({ hunk }) => keyOf(hunk));
  const ordered = new Set<string>();
  const seen = new Set<string>();
  const visit = (key: string) => {
    if (seen.has(key)) return;
    seen.add(key);
    for (const needed of unique((needs.get(key) ?? []).map(({ need }) => keyOf(need)))) visit(needed);
    ordered.add(key);
  };
  for (const key of groups.keys()) visit(key);
  return [...ordered].map((key) => ({ hunks: groups.get(key) ?? [], message: "" }));
}
