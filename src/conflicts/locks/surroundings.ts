// A command runs in a throwaway checkout, without the user's untracked settings and the flags that they type.
// Neither may show in what it makes.
import { basename, dirname, resolve, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { groupBy } from "../../runtime/collections.ts";
import { formatOf, readVersions, type Versions } from "./formats.ts";

/** The origins of each package that states one. */
type Origins = Map<string, string[]>;

function everyOrigin(origins: Origins): Set<string> {
  return new Set([...origins.values()].flat());
}

/** Where a side took the packages of each origin that it gave up altogether. */
function migrationsOf(ancestor: Origins, side: Origins): string[] {
  const kept = everyOrigin(side);
  return [...ancestor].flatMap(([name, origins]) =>
    origins.filter((from) => !kept.has(from)).flatMap((from) => side.get(name)?.map((to) => `${from} ${to}`) ?? []),
  );
}

/** Names each package that would come from another index, registry or folder than the two sides chose. */
export function findChangedOrigins(path: string, texts: Versions<string>): string[] {
  const format = formatOf(path);
  if (!format) return [];
  const byName = (text: string): Origins => {
    const stated = format.read(text).filter(([, , origin]) => origin);
    const groups = groupBy(stated, ([name]) => format.naming.canonical(name));
    return new Map([...groups].map(([name, pins]) => [name, [...new Set(pins.map(([, , origin = ""]) => origin))]]));
  };
  const all = readVersions<Origins>(texts, byName, new Map());
  if (!all) return [];
  const known = [...new Set([...everyOrigin(all.onto), ...everyOrigin(all.replayed)])];
  const migrations = new Set([all.onto, all.replayed].flatMap((side) => migrationsOf(all.ancestor, side)));
  return [...all.result].flatMap(([name, origins]) => {
    const [ancestor = [], onto = [], replayed = []] = [all.ancestor, all.onto, all.replayed].map((side) =>
      side.get(name),
    );
    const wasLeft = (origin: string) =>
      ancestor.includes(origin) && [onto, replayed].some((side) => side.length > 0 && !side.includes(origin));
    const chosen = [...new Set([...onto, ...replayed])].filter((origin) => !wasLeft(origin));
    const allowed = chosen.length > 0 ? chosen : known;
    const isAllowed = (origin: string) =>
      allowed.some((from) => from === origin || migrations.has(`${from} ${origin}`));
    const stray = allowed.length > 0 ? origins.find((origin) => !isAllowed(origin)) : undefined;
    return stray ? `${name} from ${stray}${chosen[0] ? ` instead of ${chosen[0]}` : ""}` : [];
  });
}

/** Names each option that the result lacks or has otherwise, though one side set it and the other did not object. */
export function findLostSettings(path: string, texts: Versions<string>): string[] {
  const read = formatOf(path)?.settings;
  const all = read && readVersions(texts, read, {});
  if (!all) return [];
  const { ancestor, onto, replayed, result } = all;
  return Object.keys({ ...onto, ...replayed }).filter((key) => {
    const wanted = isDeepStrictEqual(replayed[key], ancestor[key]) ? onto[key] : replayed[key];
    return wanted !== undefined && !isDeepStrictEqual(wanted, result[key]);
  });
}

/** Where a file was made: its full path, below the run's temporary folder. */
export interface Birthplace {
  file: string;
  tempDir: string;
}

/** Whether the result names the temporary folder, or holds a new path that leads out of it. */
export function holdsTemporaryPath(
  { onto, replayed, result }: Versions<string>,
  { file, tempDir }: Birthplace,
): boolean {
  if (result.includes(basename(tempDir))) return true;
  const climbing = (text: string): string[] => text.match(/(?:\.\.\/)+[^\s"',]*/g) ?? [];
  const known = new Set([...climbing(onto), ...climbing(replayed)]);
  return climbing(result).some(
    (path) => !known.has(path) && !(resolve(dirname(file), path) + sep).startsWith(tempDir + sep),
  );
}
