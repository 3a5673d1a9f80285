// Where the words of two diffs say that one side may have broken the other.
import { posix } from "node:path";
import { type Declared, declaredOn, isDefinition, isDistinctive } from "../../../syntax/names/declaring-lines.ts";
import { folderOf } from "../../../syntax/names/paths.ts";
import { ChangedFile } from "./changed-words.ts";
import { changedCalls, changedSignatures, removedDeclarations, signed } from "./hunk-lines.ts";
import { shareLines } from "./nearness.ts";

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

/** Whether the use of a word in `user` can mean what `change` no longer declares. */
function mayReach(change: ChangedFile, user: ChangedFile, name: string, kind: Declared["kind"]): boolean {
  if (!user.uses(name) || (kind !== "function" && change.gains(name) === kind)) return false;
  if (user.path === change.path) {
    const own = user.gains(name) ?? "import";
    // A keyword argument looks like a local, and must not hide the loss of an import.
    return user.selects(name) || own === "import" || (own === "local" && kind === "import");
  }
  if (kind === "import" && /\.(go|java)$/.test(change.path)) return false;
  if (kind === "import")
    return (
      (/(^|\/)(index|__init__|mod|lib)\.\w+$/.test(change.path) || user.imports(name)) && namesModule(user, change.path)
    );
  if (user.imports(name) && kind !== "field") return true;
  if (user.selects(name))
    return (
      isDistinctive(name, kind !== "field") || change.losesEnumMember(name) || isSamePackage(user.path, change.path)
    );
  if (user.binds(name)) return false;
  if (user.path.endsWith(".go")) return isSamePackage(user.path, change.path);
  return kind !== "field" || /^[A-Z]/.test(name);
}

export const isSamePackage = (one: string, other: string) => one.endsWith(".go") && folderOf(one) === folderOf(other);

function takenAway(
  changes: readonly ChangedFile[],
  users: readonly ChangedFile[],
  changer: Suspect["changer"],
): Suspect[] {
  const suspects: Suspect[] = [];
  for (const change of changes) {
    const source = change.path;
    const endings = endingsLike(source);
    const module = change.status === "deleted" ? moduleWords(source) : [];
    for (const user of users) {
      const { path: file } = user;
      const add = (kind: Suspect["kind"], name: string) => suspects.push({ kind, file, name, source, changer });
      if (module.length > 0 && module.every((word) => user.imports(word))) add("file", module.join("-"));
      if (!endings.some((ending) => file.endsWith(`.${ending}`))) continue;
      for (const [name, kind] of change.lost) {
        if (kind === "local" && file !== source) continue;
        if (!user.mentioned.has(name) || !mayReach(change, user, name, kind)) continue;
        add("name", name);
        if (user.selects(name) && isDefinition(kind) && name !== "__init__") add("member", name);
      }
      for (const name of change.reshaped)
        if (user.mentioned.has(name) && (user.calls(name) || user.imports(name))) add("call", name);
    }
  }
  return suspects;
}

/** Whether its new lines may reach into that module. */
function namesModule(user: ChangedFile, path: string): boolean {
  return path.endsWith(".rs") || moduleWords(path).every((word) => user.imports(word) || user.uses(word));
}

function mayCollide(one: ChangedFile, other: ChangedFile, name: string): boolean {
  const kinds = [one, other].map((file) => file.gains(name));
  if (kinds.includes(undefined)) return false;
  if (/\.pyi?$/.test(one.path)) return !kinds.includes("local") && !kinds.includes("import");
  if (one.path !== other.path) return kinds.every(isDefinition);
  return !kinds.includes("local") || shareLines(one, other);
}

function addedByBoth(base: readonly ChangedFile[], own: readonly ChangedFile[]): Suspect[] {
  const suspects: Suspect[] = [];
  for (const change of own) {
    const { path: file, status } = change;
    const isGo = file.endsWith(".go");
    for (const other of base.filter(({ path }) => path === file || isSamePackage(file, path))) {
      const source = other.path;
      const add = (kind: Suspect["kind"], name: string) => suspects.push({ kind, file, name, source, changer: "base" });
      for (const name of change.gained.keys()) if (mayCollide(change, other, name)) add("twice", name);
      if (source !== file) continue;
      // The base moved the file, and the branch's relative imports came along.
      if (other.status === "added" && status === "modified" && change.imports()) add("file", "");
      const isStillUsed = (name: string) =>
        other.adds(`${name}.`) ||
        change.adds(`${name}.`) ||
        change.lines(" ").some((line) => line.includes(`${name}.`));
      for (const name of isGo ? change.droppedQualifiers : [])
        if (other.droppedQualifiers.has(name) && !isStillUsed(name)) add("unused", name);
    }
  }
  return suspects;
}

/** The base may have changed far more than the branch. Most of its hunks name nothing that the branch touches. */
export function narrow(base: readonly ChangedFile[], own: readonly ChangedFile[]): ChangedFile[] {
  const used = new Set(own.flatMap(({ mentioned }) => [...mentioned]));
  const wanted = new Set([...used, "__init__", "constructor"]);
  const changed = new Set(
    own.flatMap(({ path, status, lost, reshaped }) => [
      ...[...lost].flatMap(([name, kind]) => (kind === "local" ? [] : name)),
      ...reshaped,
      ...(status === "deleted" ? moduleWords(path) : []),
    ]),
  );
  const mentionsChanged = new RegExp(`(?<![\\w$])(${[...changed].join("|").replaceAll("$", "\\$")})(?![\\w$])`);
  const isNear = (file: string) => own.some(({ path }) => path === file || isSamePackage(path, file));
  const concerns = (path: string, hunk: string) => {
    const declaresUsed = (line: string) =>
      declaredOn(path, line).some(({ name, kind }) => kind !== "local" && used.has(name));
    const usesChanged = (lines: string[]) => lines.some((line) => mentionsChanged.test(line));
    if (changed.size > 0 && mentionsChanged.test(hunk) && usesChanged([...signed(hunk, "+"), ...changedCalls(hunk)]))
      return true;
    if (removedDeclarations(path, hunk, used).some(declaresUsed) || changedSignatures(path, hunk).some(declaresUsed))
      return true;
    const hasConstructor = hunk.includes("__init__(") || hunk.includes("constructor(");
    return hasConstructor && hunk.match(/\bclass .*/g)?.some(declaresUsed) === true;
  };
  return base
    .filter(({ path, status }) => status !== "added" || changed.size > 0 || isNear(path))
    .map((file) => {
      const { path, status, hunks } = file;
      return isNear(path)
        ? file
        : new ChangedFile(
            path,
            status,
            hunks.filter((hunk) => concerns(path, hunk)),
            wanted,
          );
    })
    .filter(({ hunks, status }) => hunks.length > 0 || status === "deleted");
}

export function findSuspects(base: readonly ChangedFile[], own: readonly ChangedFile[]): Suspect[] {
  return [...takenAway(base, own, "base"), ...takenAway(own, base, "branch"), ...addedByBoth(base, own)];
}
