import type { Git } from "../../../git/git.ts";
import type { ThreeVersions } from "../../../git/merges.ts";
import { isBinary, isRegularFile, readObjects } from "../../../git/objects.ts";
import type { IndexEntry, UnmergedFile } from "../../../git/staging.ts";
import { addTo } from "../../../runtime/collections.ts";
import { sharedEnds } from "../../../runtime/lines.ts";

function countWords(content: Buffer): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [word] of content.toString("latin1").matchAll(/[\w\x80-\xff]+/g))
    addTo(counts, word.replace(/^\xef\xbb\xbf/, ""));
  counts.delete("");
  return counts;
}

/**
 * Whether a merged file has every word that the commit added, and none that it removed. It counts words, and so
 * knows nothing of how the file was merged, and minds no layout.
 */
export function keepsWords(versions: ThreeVersions, result: Buffer): boolean {
  // The words of the lines that all have change no side's gain.
  const { head, tail } = sharedEnds(result, Object.values(versions));
  const count = (content: Buffer) => countWords(content.subarray(head, content.length - tail));
  const [ancestor, onto, replayed, merged] = [
    count(versions.ancestor),
    count(versions.onto),
    count(versions.replayed),
    count(result),
  ];
  return [...new Set([...ancestor.keys(), ...replayed.keys()])].every((word) => {
    const gain = (side: Map<string, number>) => (side.get(word) ?? 0) - (ancestor.get(word) ?? 0);
    // Where both sides go the same way they may have made one and the same change.
    if (gain(replayed) > 0) return gain(merged) >= gain(replayed) + Math.min(0, gain(onto));
    return gain(replayed) === 0 || gain(merged) <= gain(replayed) + Math.max(0, gain(onto));
  });
}

/** By the ids of the four blobs. A rule's result is asked about when it is made, and again when the replay has ended. */
const verdicts = new Map<string, boolean>();

/** Whether `result` holds the replayed side's change to a file, whatever kind of file it is. */
export async function keepsChange(git: Git, file: UnmergedFile, result: IndexEntry | undefined): Promise<boolean> {
  const { ancestor, onto, replayed } = file;
  if (!replayed || !result) return replayed === result;
  if (ancestor && replayed.mode !== ancestor.mode && result.mode !== replayed.mode) return false;
  if (replayed.id === result.id || replayed.id === ancestor?.id) return true;
  const entries = [ancestor, onto, replayed, result];
  if (entries.some((entry) => entry && !isRegularFile(entry.mode))) return false;
  const key = entries.map((entry) => entry?.id).join();
  const known = verdicts.get(key);
  if (known !== undefined) return known;
  const blobs = await readObjects(
    git,
    entries.flatMap((entry) => entry?.id ?? []),
  );
  const content = (entry: IndexEntry | undefined) =>
    blobs.find((blob) => blob?.id === entry?.id)?.content ?? Buffer.alloc(0);
  const versions = { ancestor: content(ancestor), onto: content(onto), replayed: content(replayed) };
  const keeps = !entries.map(content).some(isBinary) && keepsWords(versions, content(result));
  verdicts.set(key, keeps);
  return keeps;
}
