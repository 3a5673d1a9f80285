// What two pieces of code can have in common without naming each other: variables, and values that stand for something.
import type { Definition } from "./definitions.ts";
import type { Edit } from "./edits.ts";
import { codeOf, coreOf, isFunction, wordsOf } from "./kinds.ts";
import { isTest, subjectOf } from "./scope.ts";

const ATTRIBUTE = /(?<=\b(?:self|this) ?\. ?#?|@)\w+\b(?! ?\()/g;
const ASSIGNED = /([\w$]+) ?(?:\[[^\]\n]*\] ?|\. ?\w+ ?)*(?:[-+*/|&?%^]{0,2}=(?![=>])|\+\+|--|<-|<<)/g;
const HANDED_OVER = /(?:\b(?:close|delete|clear|del|mut)\b[ (]*|[(,] ?&)(?:\w+ ?\. ?)?(\w+)/g;
const RECEIVER = /([\w$]+) ?(?:\[[^\]\n]*\] ?)?(?=(?:\??\.|->) ?(\w+) ?\()/g;
/** Any other method is taken to change its object. */
const READS_ONLY =
  /^(get|has|is|to|as_|contains|includes|len|size|count|find|index|keys|values|items|entries|iter|stream|map|filter|reduce|some|every|slice|join|split|clone|copy|equals|starts|ends|match|test|search|format|info|debug|warn|error|log)/i;
const STRING = /"(?:[^"\\\n]|\\.)*\w(?:[^"\\\n]|\\.)*"|'[^'\\\n]*\w\w[^'\\\n]*'/g;
const NUMBER = /(?<![\w.])\d{2,}(?![\w.])/g;

interface Access {
  reads: Set<string>;
  writes: Set<string>;
}

function accessOf(edits: readonly Edit[], variables: ReadonlySet<string>): Access {
  const access: Access = { reads: new Set(), writes: new Set() };
  for (const edit of edits) {
    const subject = subjectOf(edit);
    const node = edit.after ?? edit.before;
    if (!subject || !node || !isFunction(subject) || (!edit.after && edit.member === subject)) continue;
    const isNew = !edit.before && edit.member?.identity !== undefined;
    const code = isNew && edit.member ? codeOf(coreOf(edit.member)) : `${codeOf(subject.node)}\n${codeOf(node)}`;
    // Each test has fields of its own.
    const attributes = new Set(isTest(subject) ? [] : code.match(ATTRIBUTE));
    const isVariable = (word: string) => attributes.has(word) || variables.has(word);
    const mentioned = wordsOf(code).filter(isVariable);
    const changed = [
      ...[ASSIGNED, HANDED_OVER].flatMap((pattern) =>
        Array.from(code.matchAll(pattern), ([text]) => wordsOf(text)).flat(),
      ),
      ...Array.from(code.matchAll(RECEIVER), ([, name = "", method = ""]) => (READS_ONLY.test(method) ? "" : name)),
    ];
    for (const name of mentioned) access.reads.add(name);
    // A function that is rewritten may give a new meaning even to what it only reads, such as a file's name.
    for (const name of isNew ? changed.filter(isVariable) : mentioned) access.writes.add(name);
  }
  return access;
}

/** Such a function offers one operation on one variable. It remembers nothing, and assumes nothing between steps. */
function addsOneOperation(edit: Edit, variables: ReadonlySet<string>): boolean {
  const { before, member } = edit;
  const body = before ? undefined : member && coreOf(member).child("body");
  return (
    body !== undefined &&
    !/[\n;]\s*[^\s}]|\b(if|for|while|with)\b/.test(body.text.replace(/^\{\s*/, "")) &&
    !/@\S*(cache|memo)/i.test(member?.node.text ?? "") &&
    accessOf([edit], variables).reads.size <= 1
  );
}

/** A variable that `changes` write and `uses` touch. */
export function findSharedVariable(
  changes: readonly Edit[],
  uses: readonly Edit[],
  definitions: readonly Definition[],
): string | undefined {
  const areTests = [...changes, ...uses].some((edit) => isTest(subjectOf(edit)));
  const variables = new Set(
    definitions.flatMap(({ kind, names, owner }) => (kind === "variable" && !(owner && areTests) ? names : [])),
  );
  if ([...changes, ...uses].every((edit) => addsOneOperation(edit, variables))) return undefined;
  const { reads } = accessOf(uses, variables);
  return [...accessOf(changes, variables).writes].find((name) => reads.has(name));
}

function stringsIn(code: string): string[] {
  return (code.match(STRING) ?? []).map((text) => text.slice(1, -1));
}

function valuesIn(edits: readonly Edit[], pick: (edit: Edit) => string): string[] {
  return edits.flatMap((edit) => {
    const subject = subjectOf(edit);
    if (isTest(subject)) return [];
    const code = pick(edit);
    const keys = edit.after?.parent?.type === "object" ? (code.match(/(?<=[{,]\s*)\w+(?=[:(])/g) ?? []) : [];
    const numbers = subject && isFunction(subject) ? [] : (code.match(NUMBER) ?? []);
    return [...stringsIn(code), ...numbers, ...keys];
  });
}

/** A key, a path or a port that each side takes for its own, or that a rewritten function and new code both have. */
export function findSharedValue(changes: readonly Edit[], uses: readonly Edit[], ancestor: string): string | undefined {
  const written = ({ after }: Edit) => (after ? codeOf(after) : "");
  const rewritten = (edit: Edit) => {
    const subject = subjectOf(edit);
    return subject && !edit.member?.identity && isFunction(subject) ? codeOf(subject.node) : "";
  };
  const old = new Set([...stringsIn(ancestor), ...(ancestor.match(/\w+/g) ?? [])]);
  const used = new Set(valuesIn(uses, written));
  return (
    valuesIn(changes, written).find((value) => used.has(value) && !old.has(value)) ??
    valuesIn(changes, rewritten).find((value) => used.has(value))
  );
}
