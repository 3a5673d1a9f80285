// Whether one side's new code in the conflicted file uses what the other changed there. Names are compared as words,
// which errs towards asking.

import type { Language } from "../../syntax/language.ts";
import type { Node } from "../../syntax/node.ts";
import { withAliases } from "./aliases.ts";
import { describeUse, namesChangedBy, packagesUpgradedBy, usedIn } from "./changed-names.ts";
import { calleesOf, type Edit, importOf, writtenBy } from "./edits.ts";
import type { Meeting } from "./independence.ts";
import { codeOf, isFunction, isManifest, isType, wordsOf } from "./kinds.ts";
import { findOldShape } from "./shapes.ts";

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

/** One side changes the arguments of a call, and the other writes a new one. */
function findOldCall({ changes, uses }: Meeting): string | undefined {
  const calls = new Set(uses.flatMap(({ after }) => after?.text.match(/[\w$]+(?= ?\()/g) ?? []));
  const edited = new Set(uses.flatMap(calleesOf));
  return changes.flatMap(calleesOf).find((name) => calls.has(name) && !edited.has(name));
}

export function findUse(meeting: Meeting): string | undefined {
  const { path, language, changes, uses, roots } = meeting;
  const written = writtenBy(uses.filter((edit) => !importOf(edit)));
  const changed = withAliases(namesChangedBy(changes), roots.user.source).filter(
    ({ how }) => how !== "rewritten" || !isManifest(path),
  );
  const used = [...packagesUpgradedBy(changes, path), ...changed].find(usedIn(written, { isElsewhere: false }));
  if (used) return describeUse(used);
  const retired = findRetired(changes, roots.changer, written);
  if (retired) return describeUse({ name: retired, how: "removed", isLocal: true });
  const old =
    findOldCall({ ...meeting, ...meeting.contested }) ??
    findOldShape(changes, { before: roots.ancestor, after: roots.changer }, uses, language);
  if (old) return `one side changes the arguments or fields of ${old}, and the other writes the old ones`;
  return written !== "" && removesUnspeltImport(changes, roots.changer, language)
    ? "one side removes an import that the other's new code may need"
    : undefined;
}
