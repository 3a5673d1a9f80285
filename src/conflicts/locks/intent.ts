import { basename } from "node:path";
import { changedLines, type FileDiff } from "../../git/diff-parser.ts";
import { groupBy, unique } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { looksGenerated } from "../../runtime/generated.ts";
import { formatOf, type LockFormat, readVersions, type Versions } from "./formats.ts";
import { guessPins } from "./guess.ts";
import { NAMING, type NameSpelling } from "./names.ts";

export type VersionChange = Pick<FileDiff, "path" | "lines">;

const UNKNOWN_FORMAT = { read: guessPins, naming: NAMING.exact };

/** The versions of each package. */
function readAll(texts: Versions<string>, { read, naming }: Pick<LockFormat, "read" | "naming">) {
  const byName = (text: string) => {
    const groups = groupBy(read(text), ([name]) => naming.canonical(name));
    return new Map([...groups].map(([name, pins]) => [name, pins.map(([, version]) => version)]));
  };
  return readVersions(texts, byName, new Map<string, string[]>());
}

/** The words that the commit wrote in these files. A line that only gained a comma asks for nothing. */
function wordsWritten(files: readonly VersionChange[], { canonical, namesIn }: NameSpelling): Set<string> {
  const bare = (line: string) => line.trim().replace(/,$/, "");
  const written = files.flatMap((file) => {
    const removed = new Set(changedLines(file, "-").map(bare));
    return changedLines(file, "+").filter((line) => !removed.has(bare(line)));
  });
  return new Set(namesIn(written.join("\n")).map(canonical));
}

function tally(versions: readonly string[]): (version: string) => number {
  const counts = new Map<string, number>();
  for (const version of versions) counts.set(version, (counts.get(version) ?? 0) + 1);
  return (version) => counts.get(version) ?? 0;
}

/** Git revisions have no order. */
function isAtLeast(version: string, other: string): boolean {
  return !`${version}${other}`.includes("(") && version.localeCompare(other, "en", { numeric: true }) >= 0;
}

/** `mayBeNewer`: a manifest asks for the package, so the tool is free to pick a later release. */
function survives({ ancestor, onto, replayed, result }: Versions<string[]>, mayBeNewer: boolean): boolean {
  if (replayed.length === 0) return true;
  // Only the base may have dropped a package that the commit has.
  if (result.length === 0) return ancestor.length > 0 && onto.length === 0;
  const [before, onBase, after, now] = [tally(ancestor), tally(onto), tally(replayed), tally(result)];
  const gained = replayed.filter((version) => after(version) > before(version));
  if (mayBeNewer) {
    const isLater = (other: string, version: string) => before(other) === 0 && isAtLeast(other, version);
    return gained.every((version) => now(version) > 0 || result.some((other) => isLater(other, version)));
  }
  const isBack = (version: string) => {
    const dropped = before(version) - after(version);
    return dropped > 0 && now(version) > Math.max(after(version), onBase(version) - dropped);
  };
  return gained.every((version) => now(version) > 0) && !ancestor.some(isBack);
}

/**
 * Regeneration starts from the base's file, so it forgets what a commit chose in the generated file alone.
 * Names each package that the result does not have as the commit left it. `changes` is the commit's diff.
 */
export function findLostVersions(path: string, texts: Versions<string>, changes: readonly VersionChange[]): string[] {
  const promised = formatOf(path);
  const read = promised && readAll(texts, promised);
  // A file that is not what its name promises is checked as any other text.
  const format = read?.replayed.size ? promised : undefined;
  const pins = required(format ? read : readAll(texts, UNKNOWN_FORMAT), "a guess at the versions");
  const naming = format?.naming ?? NAMING.python;
  const sources = changes.filter((file) =>
    format ? format.manifests.test(basename(file.path)) : file.path !== path && !looksGenerated(file.path, ""),
  );
  // Release notes name a package without asking for it.
  const written = wordsWritten(
    sources.filter((file) => !/\.(md|rst|adoc)$|^(changes|changelog|notes)/i.test(file.path)),
    naming,
  );
  const lost: string[] = [];
  for (const [name, replayed] of pins.replayed) {
    const [ancestor = [], onto = [], result = []] = [pins.ancestor, pins.onto, pins.result].map((all) => all.get(name));
    // A guessed name is good only for a version that changed: other text may come and go with its source.
    if (!format && (ancestor.join() === replayed.join() || (ancestor.length === 0 && sources.length > 0))) continue;
    const mayBeNewer = written.has(naming.canonical(name)) || (ancestor.length === 0 && written.size > 0);
    if (survives({ ancestor, onto, replayed, result }, mayBeNewer)) continue;
    const spell = (versions: string[]) => [...new Set(versions)].join(" and ");
    lost.push(
      `${name} ${spell(replayed)} (${result.length > 0 ? `it would be ${spell(result)}` : "it would be gone"})`,
    );
  }
  // A command that made nothing leaves the base's file, and with it whatever the commit took out.
  if (format && texts.result === texts.onto) {
    const kept = [...pins.ancestor.keys()].filter((name) => !pins.replayed.has(name) && pins.result.has(name));
    lost.push(...kept.map((name) => `the removal of ${name}`));
  }
  return lost;
}

/** Names each package that left the base's version for one that neither side has, though the commit let it be. */
export function findUnaskedVersions(
  path: string,
  texts: Versions<string>,
  changes: readonly VersionChange[],
): string[] {
  const format = formatOf(path);
  const pins = format && readAll(texts, format);
  if (!format || !pins) return [];
  const written = wordsWritten(
    changes.filter((file) => format.manifests.test(basename(file.path))),
    format.naming,
  );
  return [...pins.onto].flatMap(([name, onto]) => {
    const [ancestor = [], replayed = [], result = []] = [pins.ancestor, pins.replayed, pins.result].map((all) =>
      all.get(name),
    );
    if (written.has(name) || replayed.some((version) => !ancestor.includes(version))) return [];
    const from = onto.find((version) => !result.includes(version));
    const to = result.find((version) => !onto.includes(version) && !replayed.includes(version));
    return from && to ? `${name} from ${from} to ${to}` : [];
  });
}

/** Names each dependent that the commit switched to another version of a package, and that has the old one again. */
export function findLostSwitches(path: string, texts: Versions<string>): string[] {
  const readUses = formatOf(path)?.uses;
  const byUse = (text: string) => {
    const groups = groupBy(readUses?.(text) ?? [], ([dependent, name]) => `${dependent}'s use of ${name}`);
    return new Map(
      [...groups].map(([key, uses]) => [
        key,
        unique(uses.map((use) => use[2]))
          .sort()
          .join(" and "),
      ]),
    );
  };
  const uses = readVersions(texts, byUse, new Map<string, string>());
  if (!uses) return [];
  return [...uses.replayed].flatMap(([key, version]) => {
    const old = uses.ancestor.get(key);
    return old && old !== version && uses.result.get(key) === old ? `${key} ${version} (it would be ${old})` : [];
  });
}
