import { commandLine } from "../../runtime/words.ts";
import { block, type Line, widthOfStream } from "../text.ts";

const CONTINUED = " \\";

/** A push to paste. One too long for the screen goes on behind a backslash. */
export function pushLines(
  indent: number,
  label: string,
  args: readonly string[],
  width = widthOfStream(process.stdout),
): Line[] {
  const rows: string[] = [];
  let row = `${label}git`;
  for (const [at, word] of args.map((arg) => commandLine(arg)).entries()) {
    const room = width - indent - (at === args.length - 1 ? 0 : CONTINUED.length);
    if (`${row} ${word}`.length <= room) row += ` ${word}`;
    else {
      rows.push(row + CONTINUED);
      row = `  ${word}`;
    }
  }
  return block(indent, [...rows, row].join("\n"), "keep");
}
