import { basename } from "node:path";
import type { Commit } from "../../git/commits.ts";
import { changedLines, type FileDiff, type LineChange } from "../../git/diff-parser.ts";
import type { Repository } from "../../git/repository.ts";
import { isRerereOn } from "../../git/rerere.ts";
import { looksGenerated } from "../../runtime/generated.ts";
import { count, listOf, shortId } from "../../runtime/words.ts";
import { isEntry, isProse } from "../../syntax/entries.ts";
import { indentationMatters, indentOf, written } from "../../syntax/formatting.ts";
import type { Outline } from "../../syntax/outline.ts";
import type { Churn, ChurnRegion } from "./churn.ts";

const SETTINGS_FILE = /\.(json|ya?ml|toml|ini|cfg|conf|xml|properties)$/;
const TRANSLATIONS = /\.(pot?|xlf|xliff|arb|resx|strings)$/;

export interface FileFindings {
  diff: FileDiff;
  /** Our edits that remain when white space is ignored. */
  substantial: readonly LineChange[];
  churn: Churn;
  /** One for each of the regions of `churn`, if the file can be parsed. */
  outlines: readonly Outline[] | undefined;
  /** Our commits to this file that upstream has too. */
  duplicates: readonly Commit[];
  /** Both sides ended up with the same file. */
  identical: boolean;
  /** It is changed by no commit of ours but the duplicates. */
  onlyDuplicates: boolean;
  rework: readonly Commit[];
}

/** Where edits are in our version of the file, such as "10-14". */
export function lineRanges(edits: readonly LineChange[]): string[] {
  return edits.map(({ newStart, newCount }) =>
    newCount > 1 ? `${newStart + 1}-${newStart + newCount}` : `${newStart + 1}`,
  );
}

function at(regions: readonly ChurnRegion[]): string {
  // The places that upstream changes most are the ones worth the work.
  const hottest = regions.toSorted((a, b) => b.touchedBy.length - a.touchedBy.length);
  const ranges = lineRanges(hottest.map(({ edit }) => edit));
  return `${ranges.length === 1 && !ranges[0]?.includes("-") ? "line" : "lines"} ${listOf(ranges)}`;
}

function ids(commits: readonly Commit[]): string {
  return listOf(commits.map(({ id }) => shortId(id)));
}

function adviseOnEdits({ diff, substantial, churn, outlines }: FileFindings): string[] {
  const outlineOf = (region: ChurnRegion) => outlines?.[churn.regions.indexOf(region)];
  const added = changedLines(diff, "+");
  const linesOf = new Map(churn.regions.map((region) => [region, added.splice(0, region.edit.newCount)]));
  const overlaps = (a: LineChange, b: LineChange) =>
    a.newStart <= b.newStart + b.newCount && b.newStart <= a.newStart + a.newCount;
  const indents = (lines: string[] = []) => written(lines).map(indentOf).join();
  const removed = changedLines(diff, "-");
  const reindented = churn.regions.filter(
    (region) => indents(removed.splice(0, region.edit.oldCount)) !== indents(linesOf.get(region)),
  );
  const spacing = churn.regions
    .filter(({ edit }) => !substantial.some((other) => overlaps(edit, other)))
    .filter((region) => !(indentationMatters(diff.path) && reindented.includes(region)));
  const real = churn.regions.filter((region) => !spacing.includes(region));
  const entries = real.filter((region) => {
    const lines = linesOf.get(region)?.filter((line) => line.trim()) ?? [];
    // Appending to a list can also put a comma on the entry before.
    return (
      region.edit.oldCount <= 1 &&
      lines.length > region.edit.oldCount &&
      (outlineOf(region)?.areEntries ?? lines.every(isEntry))
    );
  });
  const contested = entries.filter((region) => region.contested);
  const code = real.filter((region) => !entries.includes(region));
  const names = code.flatMap((region) => (region.edit.oldCount === 0 ? (outlineOf(region)?.defines[0] ?? []) : []));
  const advice: string[] = [];
  if (spacing.length > 0) {
    const place = real.length === 0 ? "Our changes here are" : `Our changes at ${at(spacing)} are`;
    advice.push(
      `${place} only to white space or line endings. Drop them, and share .gitattributes or formatter settings with upstream.`,
    );
  }
  if (contested.length > 0) {
    advice.push(
      `We append entries at ${at(contested)}, where upstream appends too. Put ours at the top of the list, or in sorted order.`,
    );
  }
  if (code.length === 0) {
    const quiet = `We only add entries, at ${at(entries)}, and upstream adds its own elsewhere. Keep them at the top or in sorted order.`;
    return advice.length > 0 || entries.length === 0 ? advice : [quiet];
  }
  if (/^(change|news|history|release)/i.test(basename(diff.path)) && isProse(diff.path)) {
    advice.push("Both sides write to this changelog. Move our notes to a file of our own.");
  } else if (isProse(diff.path)) {
    advice.push(
      `We edit upstream's text at ${at(code)}. Move it to a file of our own and link to that, or send it upstream.`,
    );
  } else if (SETTINGS_FILE.test(diff.path)) {
    advice.push(
      `We change upstream's settings at ${at(code)}. Move them to a file of our own that extends or overrides this one.`,
    );
  } else {
    const what = code.some(({ edit }) => edit.oldCount > 0) ? "change upstream's code" : "add code";
    const start = names.length > 0 ? `, starting with ${listOf(names)}` : "";
    advice.push(`We ${what} at ${at(code)}. Move it to a file of our own (extend, wrap or override)${start}.`);
  }
  return advice;
}

/** What would stop this file from colliding, going by the kind of edit that we made. */
export function adviseOn(findings: FileFindings): string[] {
  const { diff, churn, duplicates, identical, onlyDuplicates, rework } = findings;
  const advice: string[] = [];
  if (duplicates.length > 0) {
    advice.push(
      `Upstream already has our ${duplicates.length > 1 ? "patches" : "patch"} ${ids(duplicates)}. Drop ours; \`ai-rebase sync\` does that.`,
    );
  } else if (identical) advice.push("Upstream already has the same change. Drop ours.");
  if (identical || onlyDuplicates) return advice;
  if (churn.deleted)
    advice.push("Upstream deleted this file. Drop our changes, or move what we need to a file of our own.");
  else if (diff.status === "deleted")
    advice.push("We delete a file that upstream still changes. Keep it, and leave it out of our build instead.");
  else if (diff.status === "added")
    advice.push("Both sides added a file of this name. Rename ours, or take upstream's.");
  else if (looksGenerated(diff.path, ""))
    advice.push("This file is generated. Take upstream's version and regenerate it; never merge it by hand.");
  else if (TRANSLATIONS.test(diff.path))
    advice.push("These are translations. Send ours upstream, take its version, and refresh it only for a release.");
  else if (diff.kind !== "text")
    advice.push(`Both sides change this ${diff.kind}, which cannot be merged. Keep ours under a name of its own.`);
  else if (diff.edits.length === 0)
    advice.push("We only rename this file or change its mode. Undo that, or send it upstream.");
  else advice.push(...adviseOnEdits(findings));
  if (rework.length > 0) {
    advice.push(
      `${count(rework.length, "commit")} of ours rework the same lines (${ids(rework)}), so one conflict can come up in each. Fold them with \`ai-rebase tidy\`.`,
    );
  }
  return advice;
}

export function adviseOnSettings(repo: Repository): string[] {
  const showsAncestor = /diff3$/.test(repo.config.get("merge.conflictStyle") ?? "");
  return [
    ...(isRerereOn(repo) ? [] : ["Have git remember each resolution: `git config rerere.enabled true`"]),
    ...(showsAncestor ? [] : ["See the original lines in a conflict: `git config merge.conflictStyle zdiff3`"]),
  ];
}
