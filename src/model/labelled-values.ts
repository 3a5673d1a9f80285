// No list of syntaxes is complete. Whatever the syntax, a random value soon after a word like "password" is a secret.
import { ABOUT_IT, PASSWORD_WORD, SECRET_WORD } from "./secret-patterns.ts";

export type ValueSpan = readonly [start: number, end: number];

const LABEL = new RegExp(
  String.raw`${SECRET_WORD}|(?:\b|_)(?:key|auth|salt)(?![a-z])|authorization|identified by|api key|login\(|connect(?:ion)?\(`,
  "gi",
);
const HAS_LABEL = new RegExp(LABEL.source, "i");
const IS_PASSWORD = new RegExp(`^(?:${PASSWORD_WORD}|secret|connect(?:ion)?\\()(?!${ABOUT_IT})`, "i");
/** How far after its label a value may start. */
const REACH = 120;
/** A line that goes on from the label above: a `value:` entry, or a value alone. */
const CONTINUES = /^[\s+#/*-]{0,80}(?:["'<]?\w{0,10}(?:value|default|string)\b|["'`]?[^\s"'`]+["'`]?[\s,;)]*$)/i;
const DESCRIBES = /^[\s+-]*"?(?:type|description|sensitive)\b/;
const WORD = /[^\s"'`,;:=()<>[\]{}|\\]{6,}={0,2}/g;
/** Short or whole, as messages and our own prompts give them. */
const COMMIT_ID = /^(?:\S+@)?(?:[0-9a-f]{7,12}|[0-9a-f]{40})\.?$/;
const NUMBER = /^(?:0x[\da-f]{1,16}|[\d_.T+-]+[a-z]{0,2})$/i;

const TERM =
  /(?:[Ss]ha|SHA|[Bb]ase|[Uu]tf|UTF|[Uu]?[Ii]nt|[Ff]loat|[Aa]es|AES)-?(?:8|16|32|64|128|256|384|512)|[Xx]509|[Oo][Aa]uth2|(?:[Ee]d|[Xx])(?:25519|448)/g;

/** Names are made of words. Random text changes between capitals, small letters and digits every few characters. */
export function looksRandom(text: string): boolean {
  const value = text.replace(TERM, "Term");
  const pieces = value.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? [];
  const size = pieces.join("").length;
  if (size < 8 || NUMBER.test(value)) return false;
  const isWord = (piece: string) =>
    /^(?=.*[aeiouy])[a-z]{3,}$/i.test(piece) &&
    !/^[a-f]+$|[^aeiouy]{5}|q[^ul]|[jvwz][^aeiouynrhs]|j[nrhsy]/i.test(piece);
  const share = pieces.filter(isWord).join("").length / size;
  const digitsInside = value.match(/[a-z]\d+(?=[a-z])/gi)?.length ?? 0;
  if (digitsInside >= 3) return share < 0.8;
  // Punctuation parts names too, and says nothing of chance.
  const changes = pieces.length - (value.match(/[a-z\d]+/gi)?.length ?? 0);
  if (digitsInside === 0 && size < 12) return false;
  return changes >= 3 && (share < 0.5 || changes >= size * 0.3);
}

/** As people choose them: `Summer2024!`, but not `sha256` or `%s-%d`. */
function looksChosen(value: string): boolean {
  const isTechnical = /^(?:[a-z]{0,6}-?(?:8|16|32|64|128|256|384|512)|[\w.-]*[_.-][\w.-]*)$|[/%$]|^[#@.]/i.test(value);
  return !isTechnical && /[a-z]{2}/i.test(value) && /\d|[!@#^*]./.test(value);
}

/** The columns in which a value may start. */
interface LabelReach {
  from: number;
  to: number;
  isPassword: boolean;
}

function labelsIn(line: string): LabelReach[] {
  if (!HAS_LABEL.test(line)) return [];
  return [...line.matchAll(LABEL)].map(({ index, 0: label }) => {
    const from = index + label.length;
    // A key is as often that of a map, so its value must follow at once.
    const isVague = /^(?:key|_?pass|auth)$/i.test(label);
    return { from, to: from + (isVague ? 6 : REACH), isPassword: IS_PASSWORD.test(line.slice(index, index + 40)) };
  });
}

function valuesIn(line: string, labels: readonly LabelReach[]): ValueSpan[] {
  const spans: ValueSpan[] = [];
  let [next, anyUntil, passwordUntil] = [0, -1, -1];
  for (const { 0: value, index: start } of line.matchAll(WORD)) {
    for (let label = labels[next]; label && label.from <= start; label = labels[++next]) {
      anyUntil = Math.max(anyUntil, label.to);
      if (label.isPassword) passwordUntil = label.to;
    }
    if (start > anyUntil) continue;
    const end = start + value.length;
    const isQuoted = /["']/.test(line.charAt(start - 1)) && line[start - 1] === line[end];
    const isCode = !isQuoted && (/[([]/.test(line.charAt(end)) || COMMIT_ID.test(value));
    if (!isCode && (looksRandom(value) || (isQuoted && start <= passwordUntil && looksChosen(value))))
      spans.push([start, end]);
  }
  return spans;
}

export function labelledValues(text: string): ValueSpan[] {
  const spans: ValueSpan[] = [];
  let offset = 0;
  let above: LabelReach | undefined;
  for (const line of text.split("\n")) {
    const own = labelsIn(line);
    const labels = above && CONTINUES.test(line) ? [{ ...above, from: 0, to: REACH }, ...own] : own;
    if (labels.length > 0)
      for (const [start, end] of valuesIn(line, labels)) spans.push([offset + start, offset + end]);
    const last = own.findLast(({ from, to }) => to - from === REACH && to > line.length);
    above = last ?? (above && DESCRIBES.test(line) ? above : undefined);
    offset += line.length + 1;
  }
  return spans;
}
