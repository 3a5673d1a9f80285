import type { Git } from "../git/git.ts";
import { readBlob } from "../git/objects.ts";
import type { Repository } from "../git/repository.ts";
import { readAttributes } from "../git/staging.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { unique } from "../runtime/collections.ts";
import { shortId } from "../runtime/words.ts";
import { isTestData } from "../syntax/names/source-files.ts";
import { type ChangedText, laterChanges } from "./changes.ts";
import type { Problem } from "./contract.ts";
import type { Hints } from "./hints.ts";

/** As git writes them, with a label. A row of "=" alone also underlines headings. */
const MARKER = /^(<{7}|>{7}) \S/;
const TEST_OR_PROSE = /(^|[/._-])(t|tests?|specs?|docs?|examples?)[/._-]|Tests?\.\w+$|\.(mdx?|markdown|rst|adoc)$/;
/** Each marker is judged by all the text before it. Those that are not reached count as real. */
const MOST_CHARACTERS_REREAD = 100_000_000;
const SIZE_ATTRIBUTE = "conflict-marker-size";

/** Every marker is inside a fenced block, a string of several lines or a here-document. */
function areQuoted(text: string): boolean {
  const lines = text.split("\n");
  let budget = MOST_CHARACTERS_REREAD;
  return lines.every((line, at) => {
    if (!MARKER.test(line)) return true;
    const before = lines.slice(0, at).join("\n");
    budget -= before.length;
    if (budget < 0) return false;
    const word = [...before.matchAll(/[^<]<<[-~]?\\?["']?([A-Z_]{1,200})["']?/g)].at(-1);
    if (word && !new RegExp(`^[ \\t]*${word[1]}\\b`, "m").test(before.slice(word.index))) return true;
    return ["`", '"', "'''", "~~~"].some((quote) => before.replace(/\\./g, "").split(quote).length % 2 === 0);
  });
}

/** Whether the markers are what the file is about, as in a test of a merge tool or a guide to git. */
async function areMeant(git: Git, { path, blob }: ChangedText, isKept: boolean): Promise<boolean> {
  if (isKept && isTestData(path)) return true;
  const mayQuote = TEST_OR_PROSE.test(path) || isTestData(path);
  return mayQuote && blob !== undefined && areQuoted((await readBlob(git, blob)).toString());
}

export async function findMarkers(
  repo: Repository,
  git: Git,
  lines: BranchHunks,
  changes: readonly ChangedText[],
  hints: Hints,
): Promise<Problem[]> {
  const suspects = changes.filter(({ added }) => added.some((line) => MARKER.test(line)));
  const attributes = await readAttributes(repo.git, [SIZE_ATTRIBUTE], unique(suspects.map(({ path }) => path)));
  const problems: Problem[] = [];
  for (const change of suspects) {
    const { position, path } = change;
    // Git's own way to say that a file has lines which look like markers.
    if (Number(attributes.get(path)?.[SIZE_ATTRIBUTE]) > 7) continue;
    const markers = new Set(change.added.filter((line) => MARKER.test(line)).map((line) => line.trim()));
    const later = laterChanges(changes, change);
    const left = new Set(markers);
    const removers = later.filter(({ removed }) => removed.filter((line) => left.delete(line.trim())).length > 0);
    if (await areMeant(git, change, left.size > 0)) continue;
    const last = left.size > 0 ? undefined : removers.at(-1);
    const fate = last ? `; ${shortId(lines.commitAt(last.position).id)} removes them` : ", and they are still there";
    const hint = last
      ? await hints.erase(position, unique(removers.map((remover) => remover.position)), markers)
      : hints.edit(position, later.at(-1)?.path ?? path);
    const commit = lines.commitAt(position).id;
    problems.push({
      kind: "markers",
      commit,
      file: path,
      message: `It adds conflict markers to ${path}${fate}.`,
      hint,
    });
  }
  return problems;
}
