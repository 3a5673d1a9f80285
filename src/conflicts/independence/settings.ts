// Two new entries of a data file. What they mean is known only to the program that reads them, so words are compared.
import type { Language } from "../../syntax/language.ts";
import { membersOf } from "../../syntax/members.ts";
import type { Node } from "../../syntax/node.ts";
import type { Edit } from "./edits.ts";
import type { Meeting } from "./independence.ts";
import { codeOf, coreOf } from "./kinds.ts";

const SETTINGS = /\.(jsonc?|ya?ml|toml)$/;
/** Long enough to be a port or an id. */
const NUMBER = /(?<![\w.])\d{3,}(?![\w.])/g;

/** `inlineSourceMap` and `source_maps` have two in common. */
function stemsOf(text: string): string[] {
  const words = text.match(/[A-Z]?[a-z]{3,}/g) ?? [];
  return words
    .map((word) => word.toLowerCase().replace(/s$/, ""))
    .filter((word) => word.length > 3 && !/^(true|false|null)$/.test(word));
}

/** Like entries under names of the author's choice, such as texts, packages or services, as against settings of one thing. */
function isInDictionary({ after }: Edit, language: Language): boolean {
  const entries = after?.parent ? membersOf(after.parent, language).filter(({ role }) => role === "item") : [];
  const kindOf = (value: Node | undefined) =>
    /^(true|false|[\d.-]+)$/.test(value?.text ?? "") ? "setting" : value?.type;
  const kinds = new Set(
    entries.map(coreOf).map((core) => (core.type === "pair" ? kindOf(core.children.at(-1)) : core.type)),
  );
  return kinds.size === 1 && !kinds.has("setting");
}

export function findRelatedSetting({ path, language, changes, uses, roots }: Meeting): string | undefined {
  if (!SETTINGS.test(path)) return undefined;
  const textOf = (edits: readonly Edit[]) => edits.map(({ after }) => (after ? codeOf(after) : "")).join("\n");
  const written = textOf(uses);
  const numbers = new Set(written.match(NUMBER));
  const number = textOf(changes)
    .match(NUMBER)
    ?.find((each) => numbers.has(each) && !roots.ancestor.source.includes(each));
  if (number) return `both sides take the number ${number}`;
  const anchor = changes
    .flatMap(({ owners }) => owners.flatMap(({ node }) => /^[^\n]*: &([\w-]+)/.exec(node.text)?.[1] ?? []))
    .find((name) => written.includes(`*${name}`));
  if (anchor) return `one side changes the anchor ${anchor}, which the other uses`;
  const placeOf = ({ owners }: Edit) => owners.map(({ identity }) => identity?.name).join(".");
  const stemsAt = (edits: readonly Edit[]) =>
    edits
      .filter((edit) => !edit.before && edit.member?.identity && !/dependencies|features/i.test(placeOf(edit)))
      .flatMap((edit) => stemsOf(textOf([edit])).map((stem) => ({ edit, stem, key: `${placeOf(edit)} ${stem}` })));
  const taken = new Set(stemsAt(uses).map(({ key }) => key));
  const shared = stemsAt(changes).find(({ edit, key }) => taken.has(key) && !isInDictionary(edit, language));
  return shared && `both sides add a setting about "${shared.stem}"`;
}
