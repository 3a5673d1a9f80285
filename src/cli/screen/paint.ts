// Text in cells of an exact width. All of it is escaped here, on its way out.

import { escapeLine } from "../../runtime/escape.ts";
import { charactersOf, columnsOf, widthOf } from "../width.ts";

const CODES = { bold: 1, dim: 2, inverse: 7, red: 31, green: 32, yellow: 33, cyan: 36 } as const;
/** No character takes more code units than this, short of a pile of accents. */
const LONGEST_CHARACTER = 16;

export type Look = keyof typeof CODES;
export type Part = string | { text: string; look: Look };

/** One row of a pane. `right` is set against the right edge. */
export interface Cell {
  parts: readonly Part[];
  right?: readonly Part[];
  isSelected?: boolean;
}

export function look(name: Look, text: string): Part {
  return { text, look: name };
}

export function shown(text: string): string {
  return escapeLine(text).replaceAll("\t", "    ");
}

function cut(text: string, room: number): string {
  let [kept, used] = ["", 0];
  for (const character of charactersOf(text)) {
    used += columnsOf(character);
    if (used > room) break;
    kept += character;
  }
  return kept;
}

function fit(parts: readonly Part[], width: number) {
  const fitted: { text: string; look: Look | undefined }[] = [];
  let used = 0;
  const texts = parts.map((part) =>
    shown((typeof part === "string" ? part : part.text).slice(0, width * LONGEST_CHARACTER)),
  );
  const isClipped = widthOf(texts.join("")) > width;
  const room = width - Number(isClipped);
  for (const [index, whole] of texts.entries()) {
    const part = parts[index];
    const text = isClipped ? cut(whole, room - used) : whole;
    fitted.push({ text, look: typeof part === "object" ? part.look : undefined });
    used += widthOf(text);
    if (text !== whole) break;
  }
  if (isClipped && width > 0) fitted.push({ text: "…", look: "dim" });
  return { fitted, used: used + Number(isClipped && width > 0) };
}

export function paint({ parts, right = [], isSelected }: Cell, width: number, colour: boolean): string {
  const end = fit(right, Math.floor(width / 2));
  const start = fit(parts, width - end.used - Math.sign(end.used));
  const gap = { text: " ".repeat(Math.max(0, width - start.used - end.used)), look: undefined };
  const all = [...start.fitted, gap, ...end.fitted];
  if (!colour) return all.map(({ text }) => text).join("");
  if (isSelected) return `\x1b[${CODES.inverse}m${all.map(({ text }) => text).join("")}\x1b[0m`;
  return all.map(({ text, look: name }) => (name && text ? `\x1b[${CODES[name]}m${text}\x1b[0m` : text)).join("");
}

/** Breaks at spaces into `most` rows at most. The last has all the rest, to be clipped. */
export function wrap(text: string, width: number, most: number): string[] {
  const rows = [""];
  for (const word of text.split(" ")) {
    const last = rows.at(-1) ?? "";
    if (last !== "" && rows.length < most && widthOf(shown(`${last} ${word}`)) > width) rows.push(word);
    else rows[rows.length - 1] = last === "" ? word : `${last} ${word}`;
  }
  return rows;
}
