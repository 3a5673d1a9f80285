// One line of text that is being typed.

import { charactersOf } from "../width.ts";
import type { Key } from "./keys.ts";

export interface TextField {
  before: string;
  after: string;
  /** The text is still the one that was offered, and typing replaces it. */
  isFresh: boolean;
}

export function fieldWith(text: string): TextField {
  return { before: text, after: "", isFresh: text !== "" };
}

export function typeInto({ before, after, isFresh }: TextField, { name, text }: Key): TextField {
  const field = (left: string, right: string) => ({ before: left, after: right, isFresh: false });
  const back = (amount: number) => before.slice(0, before.length - amount);
  const moveBack = (amount: number) => field(back(amount), before.slice(before.length - amount) + after);
  const moveOn = (amount: number) => field(before + after.slice(0, amount), after.slice(amount));
  const [previous, next] = [charactersOf(before).at(-1)?.length ?? 0, charactersOf(after)[0]?.length ?? 0];
  const word = before.length - before.trimEnd().lastIndexOf(" ") - 1;
  switch (name) {
    case "left":
      return moveBack(previous);
    case "right":
      return moveOn(next);
    case "ctrl-left":
      return moveBack(word);
    case "ctrl-right":
      return moveOn(/^ *[^ ]*/.exec(after)?.[0].length ?? 0);
    case "home":
    case "ctrl-a":
      return moveBack(before.length);
    case "end":
    case "ctrl-e":
      return moveOn(after.length);
    case "backspace":
      return field(back(previous), after);
    case "delete":
      return field(before, after.slice(next));
    case "ctrl-w":
      return field(back(word), after);
    case "ctrl-u":
      return field("", after);
    case "ctrl-k":
      return field(before, "");
    default:
      return text === ""
        ? { before, after, isFresh }
        : field((isFresh ? "" : before) + text.replace(/\p{Cc}+/gu, " "), after);
  }
}
