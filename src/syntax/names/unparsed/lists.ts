// Parameters and arguments, read by their brackets and commas.
import { declaredOn } from "../declaring-lines.ts";
import { fits, type Signature } from "../signatures.ts";
import { type Code, literally, occurrences } from "./code.ts";

/** What may stand between a function's name and its parameters. */
const BEFORE_PARAMETERS = /^(\s*=\s*(async\s*)?(function\s*)?)?(<[^()]*>|\[[^()]*\])?\s*\(/;

/** The items of the list that starts at `start`, just after its bracket. Angle brackets nest only among types. */
function itemsAt({ text, language }: Code, start: number, hasTypes: boolean): string[] | undefined {
  const tokens = /\blambda\b[^:]*:|[-=]>|[()[\]{},<>]/g;
  const items: string[] = [];
  let [depth, from] = [0, start];
  tokens.lastIndex = start;
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    const { 0: found, index } = token;
    const isAngle = language === "script" && (found === "<" || found === ">");
    if (isAngle && !hasTypes && depth === 0) return undefined;
    if (found.length > 1 && found.startsWith("lambda") && language !== "python") return undefined;
    if ("([{".includes(found) || (isAngle && hasTypes && found === "<")) depth++;
    else if (")]}".includes(found) || (isAngle && hasTypes)) depth--;
    if (depth > 0 || (depth === 0 && found !== ",")) continue;
    items.push(text.slice(from, index).trim());
    from = index + 1;
    if (depth < 0) return found === ")" ? items.filter((item) => item !== "") : undefined;
  }
  return undefined;
}

function signatureOf({ language }: Code, name: string, items: readonly string[]): Signature {
  const isPython = language === "python";
  const found = { name, line: 0, owner: undefined, takesMore: false, takesAnyKeyword: false, hasReceiver: false };
  const parameters: Signature["parameters"] = [];
  let isPositional = true;
  for (const [index, item] of items.entries()) {
    if (item === "/" || (index === 0 && (isPython ? /^(self|cls)\b/ : /^this\s*:/).test(item))) continue;
    if (isPython && item.startsWith("**")) found.takesAnyKeyword = true;
    else if (isPython && item.startsWith("*")) [found.takesMore, isPositional] = [item !== "*", false];
    else if (!isPython && /^(\w+ )?\.\.\./.test(item)) found.takesMore = true;
    else {
      let outside = item;
      for (let last = ""; last !== outside; )
        [last, outside] = [outside, outside.replace(/[([{][^()[\]{}]*[)\]}]/g, "")];
      const isOptional = /^[\w$ ]*\?|=(?!>)/.test(outside);
      parameters.push({ ...(isPython && { name: /^\w*/.exec(item)?.[0] ?? "" }), isOptional, isPositional });
    }
  }
  return { ...found, parameters };
}

const definesHere = ({ path }: Code, line: string, name: string) =>
  declaredOn(path, line).some((each, index) => index === 0 && each.name === name && each.kind === "function");

/** Those of each function or constructor of the name, in order. Undefined if one cannot be read. */
export function signaturesOf(code: Code, name: string): Signature[] | undefined {
  const { text } = code;
  const ends = occurrences(code, name).flatMap(({ at, line, before }) => {
    if (!/\bclass $/.test(before))
      return !/[(,]\s*$/.test(before) && definesHere(code, line, name) ? at + name.length : [];
    const indent = line.search(/\S/);
    const next = new RegExp(`\\bdef __init__(?=\\()|\\bconstructor(?=\\()|\\n[ \\t]{0,${indent}}[\\w@]`, "g");
    next.lastIndex = at;
    return /^\w/.test(next.exec(text)?.[0] ?? "") ? next.lastIndex : [];
  });
  const signatures: Signature[] = [];
  for (const end of ends) {
    const opening = BEFORE_PARAMETERS.exec(text.slice(end, end + 400))?.[0];
    const items = opening && itemsAt(code, end + opening.length, true);
    if (!items) return undefined;
    signatures.push(signatureOf(code, name, items));
  }
  return signatures;
}

/** Whether every call that fitted `old` fits `now`. */
export function takesAllThat(old: Signature, now: Signature): boolean {
  const positional = old.parameters.filter(({ isPositional }) => isPositional);
  const kept = old.parameters.map((each, index) => {
    const same = each.isPositional ? now.parameters[index] : now.parameters.find(({ name }) => name === each.name);
    const isAsWide = same && same.name === each.name && same.isOptional >= each.isOptional;
    return isAsWide && same.isPositional >= each.isPositional ? same : undefined;
  });
  const hasMorePositional = now.parameters.filter(({ isPositional }) => isPositional).length > positional.length;
  return (
    !kept.includes(undefined) &&
    now.parameters.every((each) => each.isOptional || kept.includes(each)) &&
    (!old.takesMore || (now.takesMore && !hasMorePositional)) &&
    (!old.takesAnyKeyword || now.takesAnyKeyword)
  );
}

/** Whether each call of the name in the file plainly fits each signature. */
export function allCallsFit(code: Code, name: string, signatures: readonly Signature[]): boolean {
  const { text, language } = code;
  if (new RegExp(`\\b${literally(name)}\\s+as\\b`).test(text)) return false;
  return occurrences(code, name).every(({ at, before }) => {
    const end = at + name.length;
    const opening = /^\s*(\?\.|<[^()]*>)?\(/.exec(text.slice(end, end + 400))?.[0];
    if (!opening || /\b(def|class|function|func( \(.*\))?) $/.test(before)) return true;
    const items = itemsAt(code, end + opening.length, false);
    if (!items) return false;
    if (items.some((item) => (language === "python" ? /^\*/ : /^\.\.\.|\.\.\.$/).test(item))) return true;
    const keywords = language === "python" ? items.flatMap((item) => /^\w+(?=\s*=(?!=))/.exec(item) ?? []) : [];
    const positional = items.length - keywords.length;
    const call = { name, line: 0, receiver: undefined, within: undefined, positional, keywords };
    return signatures.every((signature) => fits(call, signature));
  });
}
