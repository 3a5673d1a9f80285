// Where the words of two diffs say that one side may have broken the other.
import { posix } from "node:path";
import { folderOf } from "../../../syntax/names/paths.ts";
import type { ChangedFile } from "./changed-words.ts";

export interface Suspect {
  kind: "name" | "member" | "file" | "call" | "twice" | "unused";
  file: string;
  name: string;
  /** The file that supplied the name, or that has its other definition. */
  source: string;
  /** The side that took the name away or changed it. */
  changer: "base" | "branch";
}

const FAMILIES = [
  ["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts", "vue", "svelte"],
  ["py", "pyi"],
  ["c", "h", "cc", "cpp", "hpp"],
];

/** The endings of the files that can use this one's names. */
export function endingsLike(path: string): string[] {
  const ending = posix.extname(path).slice(1);
  return FAMILIES.find((family) => family.includes(ending)) ?? [ending];
}

/** The words by which an import would name a file. */
export function moduleWords(path: string): string[] {
  const stem = posix.basename(path).replace(/\..*/, "");
  const isFolder = path.endsWith(".go") || /^(index|__init__|mod)$/.test(stem);
  return (isFolder ? posix.basename(folderOf(path)) : stem).match(/[\w$]+/g) ?? [];
}

/** `constructor` and `__init__` are called by the name of their class. */
const isConstructor = (name: string) => /^(constructor|__init__)$/.test(name);

function takenAway(
  changes: readonly ChangedFile[],
  users: readonly ChangedFile[],
  changer: Suspect["changer"],
): Suspect[] {
  const suspects: Suspect[] = [];
  for (const change of changes) {
    const source = change.path;
    const endings = endingsLike(source);
    for (const user of users) {
      const { path: file } = user;
      const add = (kind: Suspect["kind"], name: string) => suspects.push({ kind, file, name, source, changer });
      const module = change.status === "deleted" ? moduleWords(source) : [];
      if (module.length > 0 && module.every((word) => user.words.imported.has(word))) add("file", module.join("-"));
      if (!endings.some((ending) => file.endsWith(`.${ending}`))) continue;
      const { used, called, selected } = user.words;
      for (const [name, kind] of change.words.lost) {
        const isPassedOn = /(^|\/)(index|__init__|mod|lib)\.\w+$/.test(source) || user.words.imported.has(name);
        const reaches =
          file === source || (kind === "import" ? isPassedOn && namesModule(user, source) : kind !== "local");
        if (!reaches || !used.has(name)) continue;
        add("name", name);
        if (selected.has(name) && (kind === "function" || kind === "other")) add("member", name);
      }
      for (const name of change.words.reshaped) {
        if (called.has(name) || user.words.imported.has(name)) add("call", name);
        if (isConstructor(name)) for (const type of called) if (/^_?[A-Z]/.test(type)) add("call", type);
      }
    }
  }
  return suspects;
}

/** Whether its new lines may reach into that module. */
function namesModule({ words }: ChangedFile, path: string): boolean {
  return path.endsWith(".rs") || moduleWords(path).every((word) => words.imported.has(word) || words.used.has(word));
}

function addedByBoth(base: readonly ChangedFile[], own: readonly ChangedFile[]): Suspect[] {
  const suspects: Suspect[] = [];
  for (const { path: file, words, status } of own) {
    const isGo = file.endsWith(".go");
    for (const other of base.filter(({ path }) => path === file || (isGo && folderOf(path) === folderOf(file)))) {
      const source = other.path;
      const add = (kind: Suspect["kind"], name: string) => suspects.push({ kind, file, name, source, changer: "base" });
      for (const [name, kind] of words.gained)
        if (other.words.gained.has(name) && (source === file || kind !== "local")) add("twice", name);
      if (source !== file) continue;
      // The base moved the file, and the branch's relative imports came along.
      if (other.status === "added" && status === "modified" && words.imported.size > 0) add("file", "");
      for (const name of isGo ? words.droppedQualifiers : [])
        if (other.words.droppedQualifiers.has(name)) add("unused", name);
    }
  }
  return suspects;
}

export function findSuspects(base: readonly ChangedFile[], own: readonly ChangedFile[]): Suspect[] {
  return [...takenAway(base, own, "base"), ...takenAway(own, base, "branch"), ...addedByBoth(base, own)];
}

/** Changes that are far apart leave each other's syntax alone. */
export function areNeighbours(one: ChangedFile, other: ChangedFile): boolean {
  const lines = new Set(one.surroundings);
  return other.surroundings.some((line) => lines.has(line));
}
