// What a terminal sends, as keys. Node's own reader waits half a second after Esc, and cannot tell typing from pasting.

export interface Key {
  /** The character itself, or a name such as "up", "enter", "ctrl-c" or "paste". */
  name: string;
  /** What it adds to a line of text. */
  text: string;
}

const ESC = "\x1b";
const [PASTE_START, PASTE_END] = [`${ESC}[200~`, `${ESC}[201~`];
/** What follows Esc: a control sequence, whole or as far as it has come. */
const SEQUENCE = /^(?:\[[0-?]*[ -/]*[@-~]?|O[A-Z]?)/;

const SEQUENCES: Record<string, string> = {
  A: "up",
  B: "down",
  C: "right",
  D: "left",
  H: "home",
  F: "end",
  Z: "tab",
  "1~": "home",
  "7~": "home",
  "4~": "end",
  "8~": "end",
  "3~": "delete",
  "5~": "pageup",
  "6~": "pagedown",
  "1;2A": "shift-up",
  "1;2B": "shift-down",
  "1;5C": "ctrl-right",
  "1;5D": "ctrl-left",
};

const CHARACTERS: Record<string, string> = {
  "\r": "enter",
  "\n": "enter",
  "\t": "tab",
  "\b": "backspace",
  "\x7f": "backspace",
  " ": "space",
  [ESC]: "escape",
};

/** The first key of `input` and its length, or undefined if the rest of it has yet to come. */
function firstKey(input: string): [Key, number] | undefined {
  if (input.startsWith(PASTE_START)) {
    const end = input.indexOf(PASTE_END);
    return end < 0
      ? undefined
      : [{ name: "paste", text: input.slice(PASTE_START.length, end) }, end + PASTE_END.length];
  }
  const [sequence] = (input.startsWith(ESC) && SEQUENCE.exec(input.slice(1, 32))) || [];
  if (sequence) {
    const isWhole = sequence.length > 1 && /[@-~]$/.test(sequence);
    if (!isWhole && sequence.length + 1 === input.length) return undefined;
    return [{ name: SEQUENCES[sequence.slice(1)] ?? "unknown", text: "" }, sequence.length + 1];
  }
  const code = input.codePointAt(0) ?? 0;
  const character = String.fromCodePoint(code);
  const name = CHARACTERS[character] ?? (code < 32 ? `ctrl-${String.fromCharCode(code + 96)}` : character);
  return [{ name, text: /\p{Cc}/u.test(character) ? "" : character }, character.length];
}

/** `rest` is the start of a key, to go before the next input. */
export function readKeys(input: string): { keys: Key[]; rest: string } {
  const keys: Key[] = [];
  let rest = input;
  for (let found = rest && firstKey(rest); found; found = rest && firstKey(rest)) {
    keys.push(found[0]);
    rest = rest.slice(found[1]);
  }
  return { keys, rest };
}
