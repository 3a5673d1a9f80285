// Whether a use and its definition, one in the conflicted file and one outside it, were changed by different sides.

import { posix } from "node:path";
import { isImport } from "../../syntax/declarations.ts";
import type { Language } from "../../syntax/language.ts";
import type { Node } from "../../syntax/node.ts";
import { languageOf, withTreesIfAffordable } from "../../syntax/parsers.ts";
import { SIDES, type Side } from "../tree/sides.ts";
import { withAliases } from "./aliases.ts";
import type { ChangedName } from "./changed-names.ts";
import { describeUse, namesChangedBy, packagesUpgradedBy, usedIn } from "./changed-names.ts";
import { namesTouchedBy } from "./contact.ts";
import { definitionsIn, dependentsOf } from "./definitions.ts";
import type { Edit } from "./edits.ts";
import { editsBetween, importOf, writtenBy } from "./edits.ts";
import type { Meeting } from "./independence.ts";
import { C_FAMILY, isCode, isFunction, isManifest, namesOf, wordsOf } from "./kinds.ts";
import type { OtherFiles, WrittenFile } from "./other-files.ts";
import { moduleName } from "./other-files.ts";
import { scopeOf, subjectOf, typeOf } from "./scope.ts";

const FAMILIES = [
  /\.([cm]?[jt]sx?|vue|svelte|astro)$/,
  /\.pyi?$/,
  /\.rs$/,
  /\.go$/,
  /\.cs$/,
  /\.(rb|rake|gemspec)$|(Gem|Rake)file$/,
  /\.php$/,
  /\.(java|kt|scala)$/,
  C_FAMILY,
];

/** These name code in text, where no compiler checks it. */
const NAMES_CODE = /\.(tmpl|gohtml|html|j2|jinja2?|hbs|ejs|erb|jsp|ftl|xml|ya?ml|toml|cfg|ini|properties)$/;

/** For each side, what it wrote and changed outside the conflicted file. */
export type OtherChanges = Record<Side, { written: WrittenFile[]; changed: ChangedIn[] }>;

type ChangedIn = ChangedName & { path: string };

/** The definitions that behave differently after these edits, as seen from another file. */
function namesAffectedBy(edits: readonly Edit[], path: string, root: Node, language: Language): ChangedName[] {
  if (!isCode(path)) return [];
  const altering = edits.filter(
    (edit) => edit.before || edit.member !== (subjectOf(edit) ?? edit.member) || scopeOf(edit, path) !== "name",
  );
  const definitions = definitionsIn(root, language);
  const functions = new Set(definitions.flatMap(({ kind, names }) => (kind === "function" ? names : [])));
  return [...dependentsOf(namesTouchedBy(altering, path), definitions).keys()]
    .filter((name) => !name.startsWith("__"))
    .map((name) => ({ name, how: functions.has(name) ? "rewritten" : "affected", isLocal: false }));
}

/** A default export is imported under any name, so it goes by its module's too. */
function withDefaultExport(changed: readonly ChangedName[], path: string, source: string): ChangedName[] {
  const main = /^(?:export default|module\.exports =) (?:async )?(?:function\*? |class )?([\w$]+)/m.exec(source)?.[1];
  const isChanged = changed.some(({ name }) => name === main);
  return isChanged ? [...changed, { name: moduleName(path), how: "changed", isLocal: false }] : [...changed];
}

async function changedIn({ path, before, after }: OtherFiles[Side]["sources"][number]): Promise<ChangedIn[]> {
  const language = languageOf(path);
  if (!language) return [];
  const names = await withTreesIfAffordable(language, (treeOf) => {
    const [old, now] = [treeOf(before), treeOf(after)];
    if (!old || !now) return [];
    const edits = editsBetween(old, now, language);
    return [...namesChangedBy(edits), ...namesAffectedBy(edits, path, now, language)];
  });
  const shared = (names ?? []).filter(({ isLocal }) => !isLocal);
  return withDefaultExport(shared, path, before).map((name) => ({ ...name, path }));
}

export async function readOtherChanges(files: OtherFiles | undefined): Promise<OtherChanges> {
  const changes: OtherChanges = { onto: { written: [], changed: [] }, replayed: { written: [], changed: [] } };
  for (const side of SIDES) {
    if (!files) break;
    const { written, sources, paths } = files[side];
    const changed = paths.map(
      ({ path, name, isDeleted }): ChangedIn => ({
        path,
        name,
        how: isDeleted ? "removed" : "changed",
        isLocal: false,
      }),
    );
    for (const source of sources) changed.push(...(await changedIn(source)));
    changes[side] = { written, changed };
  }
  return changes;
}

/** Code is used by code of its own language, a manifest by what is under its folder, and other data by anything. */
export function canUse(user: string, definer: string): boolean {
  const family = (path: string) => FAMILIES.findIndex((names) => names.test(path));
  if (isManifest(definer))
    return user.startsWith(definer.replace(/[^/]*$/, "")) || /requirements|constraints/.test(definer);
  return family(definer) < 0 || family(definer) === family(user);
}

const isBehaviour = ({ how }: ChangedName) => how === "rewritten" || how === "affected";

/** Nearly all code calls something whose body changed, so that counts only for code that is a part of the conflict. */
function findUseOfOtherFile({ path, uses, contested, roots, others }: Meeting): string | undefined {
  const { source } = roots.user;
  const inHunks = writtenBy(contested.uses.filter((edit) => !importOf(edit)));
  const embedded = uses.flatMap(({ after }) => after?.text.match(/^\/\/go:embed .*/gm) ?? []);
  // Java calls an inherited method without naming its class.
  const inherits = path.endsWith(".java") && /\bclass \w+ extends\b/.test(source);
  const changed = withAliases(others.changed, source)
    .filter((name) => canUse(path, name.path))
    .map((name) =>
      inherits && name.how !== "extended" && inHunks.includes(`${name.name}(`) ? { ...name, owner: undefined } : name,
    );
  const used =
    changed
      .filter((name) => !isBehaviour(name))
      .find(usedIn([writtenBy(uses), ...embedded].join("\n"), { isElsewhere: true })) ??
    changed.filter((name) => isCode(name.path)).find(usedIn(inHunks, { isElsewhere: true }));
  return used && describeUse(used, used.path);
}

function findUseInOtherFile({ path, language, changes, contested, roots, others }: Meeting): string | undefined {
  const declared = withAliases(namesChangedBy(changes), roots.user.source).filter((name) => !isBehaviour(name));
  const changed = [
    ...packagesUpgradedBy(changes, path),
    ...declared,
    ...namesAffectedBy(contested.changes, path, roots.user, language),
    ...(isManifest(path) ? [] : namesChangedBy(contested.changes).filter(isBehaviour)),
  ];
  for (const { path: user, text } of changed.length > 0 ? others.written : []) {
    const visible = withDefaultExport(changed, path, roots.ancestor.source).filter(({ isLocal, how }) =>
      canUse(user, path)
        ? !isLocal || path.endsWith("__init__.py")
        : !isLocal && how === "removed" && NAMES_CODE.test(user),
    );
    const used = visible.find(usedIn(text, { isElsewhere: true }));
    if (used) return describeUse(used, undefined, user);
  }
  return undefined;
}

/** A value of a type passes through any file without the type being named, as a result or a literal argument. */
function findUnnamedUse({ path, contested, others }: Meeting): string | undefined {
  const edit = contested.changes.find((each) => isCode(path) && scopeOf(each, path) === "type");
  const user = edit && others.written.find((file) => canUse(file.path, path) && file.text.trim() !== "");
  return user && `one side changes the type ${typeOf(edit)}, which the other may use in ${user.path} without naming it`;
}

/** A test replaces a function by the path that the module imports it by. */
function findPatchedImport({ changes, others }: Meeting): string | undefined {
  const removed = new Set(changes.flatMap((edit) => (edit.before && importOf(edit) ? wordsOf(edit.before.text) : [])));
  for (const { path, text } of removed.size > 0 ? others.written : []) {
    const targets = text.match(/(?<=\b(patch|setattr|mock)\(["'])[^"']+/g) ?? [];
    const name = targets.flatMap(wordsOf).find((word) => removed.has(word));
    if (name) return `one side changes how ${name} is imported, and the other replaces it in ${path}`;
  }
  return undefined;
}

/** Each side imports the other's module. */
function findImportCycle({ path, changes, others }: Meeting): string | undefined {
  const moduleOf = (file: string) => (file.endsWith(".go") ? posix.basename(posix.dirname(file)) : moduleName(file));
  const imported = new Set(changes.flatMap((edit) => (edit.after && importOf(edit) ? wordsOf(edit.after.text) : [])));
  const importsBack = (line: string) =>
    (isImport(line) || /^\s*(\w+ )?"[^"]*"$|^\} from /.test(line)) && wordsOf(line).includes(moduleOf(path));
  const other = /\.(py|go|[cm]?[jt]sx?)$/.test(path)
    ? others.written.find(
        (file) =>
          imported.has(moduleOf(file.path)) && canUse(file.path, path) && file.text.split("\n").some(importsBack),
      )
    : undefined;
  return other && `this file and ${other.path} would import each other`;
}

/** Go's files share the names of their package, and a subclass those of its base. */
function findDefinedElsewhere({ path, changes, others }: Meeting): string | undefined {
  const isNeighbour = (file: string) => path.endsWith(".go") && posix.dirname(file) === posix.dirname(path);
  for (const edit of changes) {
    const type = path.endsWith(".go") ? undefined : typeOf(edit);
    const names =
      edit.before || !edit.member || edit.owners.some(isFunction)
        ? []
        : namesOf(edit.member).filter((name) => !/^(init|_)$/.test(name));
    for (const file of names.length > 0 ? others.written : []) {
      if (!canUse(file.path, path) || !(type ? wordsOf(file.context).includes(type) : isNeighbour(file.path))) continue;
      const name = wordsOf(file.text).find((word) => names.includes(word));
      if (name) return `one side defines ${name} here, by which the other means something else in ${file.path}`;
    }
  }
  return undefined;
}

export function findUseAcrossFiles(meeting: Meeting): string | undefined {
  return (
    findUseOfOtherFile(meeting) ??
    findUseInOtherFile(meeting) ??
    findUnnamedUse(meeting) ??
    findPatchedImport(meeting) ??
    findImportCycle(meeting) ??
    findDefinedElsewhere(meeting)
  );
}
