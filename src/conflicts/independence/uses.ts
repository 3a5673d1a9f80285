// Whether one side's new code uses what the other changed. Names are compared as words, which errs towards asking.

import type { Language } from "../../syntax/language.ts";
import type { Node } from "../../syntax/node.ts";
import { languageOf, withTreesIfAffordable } from "../../syntax/parsers.ts";
import { SIDES, type Side, type Three } from "../tree/sides.ts";
import { passedOn, withAliases } from "./aliases.ts";
import type { ChangedName } from "./changed-names.ts";
import { namesChangedBy, packagesUpgradedBy } from "./changed-names.ts";
import { calleesOf, type Edit, editsBetween, importOf, keyOfEdit, writtenBy } from "./edits.ts";
import { findImplicitUse, findUnusedImport } from "./implicit.ts";
import type { Evidence } from "./independence.ts";
import { codeOf, isFunction, isManifest, isType, wordsOf } from "./kinds.ts";
import { moduleName, type OtherFiles } from "./other-files.ts";
import { findOldShape } from "./shapes.ts";

const FAMILIES = [
  /\.([cm]?[jt]sx?|vue|svelte|astro)$/,
  /\.pyi?$/,
  /\.rs$/,
  /\.go$/,
  /\.(java|kt|scala)$/,
  /\.(c|h|cc|hh|[ch]pp|[ch]xx)$/,
];

/** For each side, what it wrote and changed outside the conflicted file. */
export type OtherChanges = Record<Side, { written: { path: string; text: string }[]; changed: ChangedIn[] }>;

type ChangedIn = ChangedName & { path: string };

async function changedIn({ path, before, after }: OtherFiles[Side]["sources"][number]): Promise<ChangedIn[]> {
  const language = languageOf(path);
  if (!language) return [];
  const names = await withTreesIfAffordable(language, (treeOf) => {
    const [old, now] = [treeOf(before), treeOf(after)];
    return old && now && namesChangedBy(editsBetween(old, now, language));
  });
  const shared = (names ?? []).filter(({ isLocal }) => !isLocal);
  // A default export is imported under any name, so it goes by its module's.
  const main = /^export default (?:async )?(?:function\*? |class )?([\w$]+)/m.exec(before)?.[1];
  const asDefault = shared.filter(({ name }) => name === main).map((each) => ({ ...each, name: moduleName(path) }));
  return [...shared, ...asDefault].map((name) => ({ ...name, path }));
}

export async function readOtherChanges(files: OtherFiles | undefined): Promise<OtherChanges> {
  const changes: OtherChanges = { onto: { written: [], changed: [] }, replayed: { written: [], changed: [] } };
  for (const side of SIDES) {
    if (!files) break;
    const { written, sources, deleted } = files[side];
    const changed = deleted.map(({ path, name }): ChangedIn => ({ path, name, how: "removed", isLocal: false }));
    for (const source of sources) changed.push(...(await changedIn(source)));
    changes[side] = { written, changed };
  }
  return changes;
}

/** Gives a test of whether a text uses a name in a way that its change can affect. */
function usedIn(text: string, { isElsewhere }: { isElsewhere: boolean }): (changed: ChangedName) => boolean {
  const words = new Set(wordsOf(text));
  const has = (pattern: string) => new RegExp(pattern).test(text);
  return ({ name, how, owner }) => {
    const parts = wordsOf(name);
    // A package called a-b is imported as a_b.
    if (parts.length > 1 && words.has(name.replaceAll("-", "_"))) return true;
    if (parts.length === 0 || !parts.every((part) => words.has(part))) return false;
    if (parts[0] !== name) return text.includes(name);
    const word = String.raw`(?<![\w$])${name.replaceAll("$", "\\$")}\b`;
    if (how === "widened") return has(String.raw`\b(match|switch)\b|Record<${word}`);
    // A new field matters only to code that builds or implements the type.
    if (how === "extended")
      return has(
        String.raw`(?<!\) |-> )${word}\s*[({]|map\[${word}\]|\b(implements|extends|class)\b.*${word}|\bimpl\b.*${word}.* for |:\s*${word}(\[\])?\s*=|${word} \w+(\[\w*\])? = \{`,
      );
    if (how === "rewritten" && isElsewhere && !has(String.raw`${word}\s*\(|\.${word}|["']${word}["']`)) return false;
    if (owner && name === "new") return text.includes(`${owner}::new`) || (!isElsewhere && text.includes("Self::new"));
    return !owner || !isElsewhere || words.has(owner) || has(String.raw`(\.|->|::)${word}`);
  };
}

/** Code is used by code of its own language, a manifest by what is under its folder, and other data by anything. */
function canUse(user: string, definer: string): boolean {
  const family = (path: string) => FAMILIES.findIndex((names) => names.test(path));
  if (isManifest(definer))
    return user.startsWith(definer.replace(/[^/]*$/, "")) || /requirements|constraints/.test(definer);
  return family(definer) < 0 || family(definer) === family(user);
}

function describe({ name, how }: ChangedName, changedIn?: string, usedIn?: string): string {
  const at = (path?: string) => (path ? ` in ${path}` : "");
  return `one side ${how === "removed" ? "removes" : "changes"} ${name}${at(changedIn)}, which the other uses${at(usedIn)}`;
}

/** A name that one side took out everywhere in the file, as in a rename, and that the other writes anew. */
function findRetired(edits: readonly Edit[], after: Node, written: string): string | undefined {
  const used = new Set(wordsOf(written));
  const isName = (node: Node) => /identifier(_pattern)?$|^(constant|name)$/.test(node.type);
  const namesIn = (node: Node): string[] => (isName(node) ? [node.text] : node.children.flatMap(namesIn));
  // The locals of a function that went as a whole went with it.
  const suspects = edits.flatMap(({ before, member }) =>
    before && !(member && (isFunction(member) || isType(member)))
      ? namesIn(before).filter((name) => used.has(name))
      : [],
  );
  const left = new Set(suspects.length > 0 ? wordsOf(codeOf(after)) : []);
  return suspects.find((name) => !left.has(name));
}

/** A header, a trait or a wildcard is needed by code that never spells it. */
function removesUnspeltImport(edits: readonly Edit[], after: Node, language: Language): boolean {
  return edits.some((edit) => {
    const { before, member } = edit;
    const importing = importOf(edit);
    if (!before || !importing || after.source.includes(before.text)) return false;
    const names = importing.identity?.declares ?? [];
    const isUnspelt = (name: string) => before.text.includes(name) && language.worksUnspelt?.(name, importing.node);
    return (
      (names.length === 0 && importing === member) ||
      names.some((name) => isUnspelt(name) && !after.source.includes(name))
    );
  });
}

/** Git takes two raises of a count for one change, though each side made its own for its own additions. */
function raisesCount({ before, after }: Edit): boolean {
  return /^\d+$/.test(before?.text ?? "") && Number(after?.text) === Number(before?.text) + 1;
}

/** The edits of each side that the other did not make too, and those that both made. */
function editsOf(roots: Three<Node>, language: Language): Record<Side | "both", Edit[]> {
  const [onto = [], replayed = []] = SIDES.map((side) => editsBetween(roots.ancestor, roots[side], language));
  const isIn = (edits: Edit[]) => {
    const keys = new Set(edits.map(keyOfEdit));
    return (edit: Edit) => keys.has(keyOfEdit(edit));
  };
  const [isOnto, isReplayed] = [isIn(onto), isIn(replayed)];
  return {
    onto: onto.filter((edit) => !isReplayed(edit)),
    replayed: replayed.filter((edit) => !isOnto(edit)),
    both: onto.filter(isReplayed),
  };
}

export function findUse({ path, language, whole, contested, others }: Evidence): string | undefined {
  if (language.isProse) return undefined;
  const [own, inHunks] = [editsOf(whole, language), editsOf(contested, language)];
  const raised = own.both.find(raisesCount);
  if (raised && SIDES.every((side) => own[side].some(({ after }) => after)))
    return `each side raises the same number to ${raised.after?.text}`;

  const findUseOf = (changer: Side, user: Side) => {
    const isOutward = ({ how }: ChangedName) => how !== "rewritten";
    const { source } = whole[user];
    const changed = withAliases(namesChangedBy(own[changer]), source);
    const code = own[user].filter((edit) => !importOf(edit));
    const inHunk = writtenBy(inHunks[user].filter((edit) => !importOf(edit)));
    const written = writtenBy(code);
    // A new body counts only where it, or its new use, is a part of the conflict. Nearly all code calls some such.
    const rewritten = isManifest(path) ? [] : namesChangedBy(inHunks[changer]).filter((name) => !isOutward(name));
    const upgraded = isManifest(path) ? packagesUpgradedBy(own[changer]) : [];
    const outward = [...upgraded, ...changed.filter(isOutward), ...withAliases(rewritten, source)];
    const indirect = passedOn(outward, whole[user], language);
    const here =
      outward.find(usedIn(written, { isElsewhere: false })) ??
      indirect.find(usedIn(inHunk, { isElsewhere: false })) ??
      (isManifest(path) ? [] : changed).find(usedIn(inHunk, { isElsewhere: false }));
    if (here) return describe(here);
    const retired = findRetired(own[changer], whole[changer], written);
    if (retired) return describe({ name: retired, how: "removed", isLocal: true });
    const calls = new Set(inHunk.match(/[\w$]+(?= ?\()/g));
    const isInOldWay = (name: string) =>
      calls.has(name) && !inHunks[user].some((edit) => calleesOf(edit).includes(name));
    const old =
      inHunks[changer].flatMap(calleesOf).find(isInOldWay) ??
      findOldShape(own[changer], { before: whole.ancestor, after: whole[changer] }, own[user], language);
    if (old) return `one side changes the arguments or fields of ${old}, and the other writes the old ones`;
    if (written !== "" && removesUnspeltImport(own[changer], whole[changer], language))
      return "one side removes an import that the other's new code may need";

    const elsewhere = others[user].written.filter((file) => canUse(file.path, path));
    const implicit = findImplicitUse({
      path,
      changes: own[changer],
      uses: own[user],
      root: whole[user],
      written,
      elsewhere,
    });
    if (implicit) return implicit;

    // Java calls an inherited method without naming its class.
    const inherits = path.endsWith(".java") && /\bclass \w+ extends\b/.test(source);
    const isInherited = ({ name, how }: ChangedName) => inherits && how !== "extended" && calls.has(name);
    const there = withAliases(others[changer].changed, source)
      .map((name) => (isInherited(name) ? { ...name, owner: undefined } : name))
      .filter((name) => isOutward(name) && canUse(path, name.path))
      .find(usedIn(writtenBy(own[user]), { isElsewhere: true }));
    if (there) return describe(there, there.path);
    const shared = outward.filter(({ isLocal }) => !isLocal || path.endsWith("__init__.py"));
    for (const file of shared.length > 0 ? elsewhere : []) {
      const used = shared.find(usedIn(file.text, { isElsewhere: true }));
      if (used) return describe(used, undefined, file.path);
    }
    return undefined;
  };
  return findUseOf("onto", "replayed") ?? findUseOf("replayed", "onto") ?? findUnusedImport(path, whole.onto, own);
}
