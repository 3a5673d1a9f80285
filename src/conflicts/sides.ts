// The side that is built on is a pile of branches. This finds which of them a conflicting line came from.

import { readObjects } from "../git/objects.ts";
import { addTo, unique } from "../runtime/collections.ts";
import type { Stop } from "./contract.ts";
import type { ConflictHunk, Labels } from "./text/hunks.ts";

/** How many more of each line a layer has than the replayed commit knew of. */
type Gains = Map<string, number>;

export interface Sides {
  /** Names every layer that changed the file. */
  ofFile: Labels;
  of(hunks: readonly ConflictHunk[]): Labels;
}

function gainsBetween(before: readonly string[], after: readonly string[]): Gains {
  const gains: Gains = new Map();
  const lose = (line: string) => gains.set(line, (gains.get(line) ?? 0) - 1);
  for (const line of after) addTo(gains, line.trimEnd());
  for (const line of before) lose(line.trimEnd());
  return new Map([...gains].filter(([, gain]) => gain !== 0));
}

/** A hunk belongs to those who wrote its new lines or, if it has none, to those who removed the old ones. */
function telling({ ancestor, onto }: ConflictHunk): [string, number][] {
  const changes = [...gainsBetween(ancestor, onto)];
  const worded = changes.filter(([line]) => /\w/.test(line));
  const candidates = worded.length > 0 ? worded : changes;
  const added = candidates.filter(([, gain]) => gain > 0);
  return added.length > 0 ? added : candidates;
}

export async function findSides({ site, commit, labels, layers }: Stop, path: string): Promise<Sides> {
  if (path.includes("\n")) return { ofFile: labels, of: () => labels };
  const names: string[] = [];
  for (const { tip, since } of layers)
    names.push(since ?? (await site.git.query(["merge-base", tip, commit.id])) ?? tip, tip);
  const versions = await readObjects(
    site.git,
    names.map((name) => `${name}:${path}`),
  );
  const linesAt = (index: number) => versions[index]?.content.toString("latin1").split("\n") ?? [];
  const changes = layers.flatMap((layer, index) => {
    let gains: Gains | undefined;
    const gainOf = (line: string) => {
      gains ??= gainsBetween(linesAt(2 * index), linesAt(2 * index + 1));
      return gains.get(line) ?? 0;
    };
    return versions[2 * index]?.id === versions[2 * index + 1]?.id ? [] : [{ layer, gainOf }];
  });
  const naming = (owners: typeof changes): Labels =>
    owners.length === 0 ? labels : { ...labels, onto: owners.map(({ layer }) => layer.label).join(" and ") };
  // The branch's own commits touch the file as a rule, and clash with it only through how they were resolved.
  const others = changes.filter(({ layer }) => layer !== layers.at(-1));
  const ofFile = naming(others);
  return {
    ofFile,
    of(hunks) {
      if (changes.length === 1 && others.length === 1) return ofFile;
      const owners = unique(
        hunks.flatMap(telling).map(([line, gain]) => changes.find(({ gainOf }) => gainOf(line) * gain > 0)),
      );
      const known = changes.filter((change) => owners.includes(change));
      return known.length > 0 ? naming(known) : ofFile;
    },
  };
}
