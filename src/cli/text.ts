import { sum } from "../runtime/collections.ts";
import { escapeLine } from "../runtime/escape.ts";
import { charactersOf, columnsOf, widthOf } from "./width.ts";

/** For a file, a pipe, or a terminal that does not say. */
export const PLAIN_WIDTH = 80;
const NARROWEST = 20;
const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Style = keyof typeof STYLES;

/** Colour is data beside the text, never inside it, so all text can be escaped on its way out. */
export type Span = string | { text: string; style: Style };

export interface Line {
  spans: readonly Span[];
  indent: number;
  /** Prose wraps, a list of subjects is clipped, and what will be pasted is left alone. */
  overflow: "wrap" | "clip" | "keep";
}

export function widthOfStream(stream: Pick<NodeJS.WriteStream, "isTTY" | "columns">): number {
  return stream.isTTY && stream.columns > 0 ? Math.max(NARROWEST, stream.columns) : PLAIN_WIDTH;
}

export function styled(style: Style, text: string): Span {
  return { text, style };
}

export function prose(indent: number, ...spans: Span[]): Line {
  return { spans, indent, overflow: "wrap" };
}

export function clipped(indent: number, ...spans: Span[]): Line {
  return { spans, indent, overflow: "clip" };
}

/** Text of several lines, each behind `margin`. */
export function block(indent: number, text: string, overflow: Line["overflow"], margin: Span = ""): Line[] {
  const lines = text.replace(/\r?\n$/, "").split(/\r?\n/);
  return lines.map((line) => ({ spans: [margin, line], indent, overflow }));
}

export const BLANK = prose(0);

export function heading(text: string): Line[] {
  return [BLANK, prose(0, styled("bold", text))];
}

/** Cuts text to a width, for a place that cannot wrap. */
export function clip(text: string, width: number): string {
  return paint(rowsOf(clipped(0, text), width)[0] ?? [], false);
}

/** Exactly that wide, for a column. */
export function padded(text: string, width: number): string {
  const shown = clip(text, width);
  return shown + " ".repeat(width - widthOf(shown));
}

/** Text in one style: a whole span, or one character of a line that must be broken. */
type Cell = { text: string; style: Style | undefined };

/** A line's spans as they will be shown. */
function runsOf({ spans, overflow }: Line): Cell[] {
  return spans.flatMap((span) => {
    const { text, style } = typeof span === "string" ? { text: span, style: undefined } : span;
    const escaped = overflow === "keep" ? escapeLine(text) : escapeLine(text).replaceAll("\t", "    ");
    return escaped === "" ? [] : { text: escaped, style };
  });
}

/** Where a row that begins at `start` is full. It takes one character at least. */
function endOfRow(cells: readonly Cell[], start: number, width: number): number {
  let end = start;
  for (let used = 0; end < cells.length; end++) {
    used += columnsOf(cells[end]?.text ?? "");
    if (used > width && end > start) break;
  }
  return end;
}

/** The last space up to `end`. One inside a `command` is used only if there is no other. */
function breakPoint(cells: readonly Cell[], start: number, end: number): number {
  let quoted = false;
  let outside = -1;
  let anywhere = -1;
  for (let at = start; at <= end; at++) {
    const character = cells[at]?.text;
    if (character === "`") quoted = !quoted;
    if (character === " " && at > start + 2) [anywhere, outside] = [at, quoted ? outside : at];
  }
  return [outside, anywhere].find((at) => at >= 0) ?? end;
}

function rowsOf(line: Line, width: number): Cell[][] {
  const runs = runsOf(line);
  if (line.overflow === "keep" || sum(runs.map(({ text }) => widthOf(text))) <= width) return [runs];
  const cells = runs.flatMap(({ text, style }) => charactersOf(text).map((character) => ({ text: character, style })));
  if (line.overflow === "clip")
    return [[...cells.slice(0, endOfRow(cells, 0, width - 1)), { text: "…", style: undefined }]];
  const rows: Cell[][] = [];
  let start = 0;
  for (let full = endOfRow(cells, 0, width); full < cells.length; full = endOfRow(cells, start, width)) {
    const end = breakPoint(cells, start, full);
    rows.push(cells.slice(start, end));
    start = cells[end]?.text === " " ? end + 1 : end;
  }
  return [...rows, cells.slice(start)];
}

/** A line as the rows that it takes on the screen, for a view that must count them. */
export function wrapped(line: Line): Line[] {
  const rows = rowsOf(
    { ...line, overflow: line.overflow === "clip" ? "clip" : "wrap" },
    widthOfStream(process.stderr) - line.indent,
  );
  return rows.map((cells) => ({ ...line, spans: cells.map(({ text, style }) => (style ? { text, style } : text)) }));
}

function paint(cells: readonly Cell[], colour: boolean): string {
  let text = "";
  let current: Style | undefined;
  for (const { text: part, style } of cells) {
    if (colour && style !== current) text += `${current ? "\x1b[0m" : ""}${style ? `\x1b[${STYLES[style]}m` : ""}`;
    current = style;
    text += part;
  }
  return colour && current ? `${text}\x1b[0m` : text;
}

/** By default as wide as the terminal that prompts are on. */
export function render(
  lines: readonly Line[],
  { colour = false, fit = true, width = widthOfStream(process.stderr) } = {},
): string {
  const rendered = lines.flatMap((line) =>
    rowsOf(line, fit ? width - line.indent : Infinity).map((row) =>
      `${" ".repeat(line.indent)}${paint(row, colour)}`.trimEnd(),
    ),
  );
  return rendered.map((row) => `${row}\n`).join("");
}
