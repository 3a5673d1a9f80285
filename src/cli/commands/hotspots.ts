import { type Commit, isMerge, subjectOf } from "../../git/commits.ts";
import type { Repository } from "../../git/repository.ts";
import { bodyOf } from "../../messages/message.ts";
import { count, listOf } from "../../runtime/words.ts";
import { runAlongside } from "../../store/exclusive.ts";
import { findHotspots, type Hotspot } from "../../workflows/hotspots/hotspots.ts";
import type { Invocation } from "../arguments.ts";
import type { Terminal } from "../terminal.ts";
import { BLANK, clipped, heading, type Line, prose, styled } from "../text.ts";
import { commitSpans } from "../views/commit.ts";

const FILES_SHOWN = 10;
const COMMITS_SHOWN = 3;

/** A forge puts the title of a pull request in the body of its merge. */
function titleOf(commit: Commit): string {
  return (
    (isMerge(commit) && commit.subject.startsWith("Merge ") && subjectOf(bodyOf(commit.message))) || commit.subject
  );
}

function hotspotLines(
  { file, conflictsToday, added, removed, ourLines, churn, collisions, advice }: Hotspot,
  index: number,
): Line[] {
  return [
    BLANK,
    prose(
      0,
      styled("bold", `${index + 1}. ${file}`),
      conflictsToday ? styled("red", "  conflicts today") : "  merges cleanly today",
    ),
    prose(3, `Ours: +${added} -${removed}${ourLines.length > 0 ? `, at ${listOf(ourLines, 5)}` : ""}`),
    prose(3, `Upstream: ${count(churn, "commit")} to the file, ${collisions.length} of them at our lines`),
    ...collisions
      .slice(0, COMMITS_SHOWN)
      .map((commit) => clipped(5, ...commitSpans({ id: commit.id, subject: titleOf(commit) }))),
    ...advice.map((text) => prose(3, styled("green", "> "), text)),
  ];
}

export async function hotspotsCommand(repo: Repository, terminal: Terminal, { operand }: Invocation): Promise<void> {
  const { branch, upstream, hotspots, advice } = await runAlongside(repo, (tempDir) =>
    terminal.during("Reading both histories", () => findHotspots(repo, tempDir, operand)),
  );
  const conflicting = hotspots.filter(({ conflictsToday }) => conflictsToday).length;
  const hidden = hotspots.length - FILES_SHOWN;
  terminal.show([
    prose(
      0,
      `${branch} and ${upstream} both change ${count(hotspots.length, "file")}, with conflicts in ${conflicting}.`,
    ),
    ...hotspots.slice(0, FILES_SHOWN).flatMap(hotspotLines),
    ...(hidden > 0 ? [BLANK, prose(0, `And ${hidden} more, which --json lists.`)] : []),
    ...(advice.length > 0 ? [...heading("Settings that would help"), ...advice.map((text) => prose(2, text))] : []),
  ]);
  terminal.emit({
    branch,
    upstream,
    hotspots: hotspots.map((hotspot) => ({
      file: hotspot.file,
      conflicts_today: hotspot.conflictsToday,
      lines_added: hotspot.added,
      lines_removed: hotspot.removed,
      our_lines: hotspot.ourLines,
      upstream_commits: hotspot.churn,
      upstream_commits_at_our_lines: hotspot.collisions.map(({ id }) => id),
      advice: hotspot.advice,
    })),
    advice,
  });
}
