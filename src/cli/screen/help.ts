import { type Cell, look } from "./paint.ts";

const SERIES_KEYS = [
  ["j k g G", "down, up, first, last"],
  ["f", "fold into another commit"],
  ["m  s", "move or split off hunks"],
  ["Tab", "look through the hunks"],
  ["J K", "make it later, earlier"],
  ["r  R", "reword here, in $EDITOR"],
  ["a", "ask the model to reword"],
  ["x", "uncommit; the files stay"],
  ["Space", "take a ?, put back a +"],
  ["[ ]  n", "by commit; next ! or ?"],
  ["z", "hide or show the + rows"],
  ["u  U", "undo, redo"],
  ["e", "the plan in $EDITOR"],
  ["M", "take merges out, or not"],
  ["Enter", "review, then apply"],
  ["q", "quit, keeping the plan"],
];

const HUNK_KEYS = [
  ["j k", "next, previous hunk"],
  ["n p", "next, previous file"],
  ["Space", "mark it, and go on"],
  ["a  d", "mark file, folder; go on"],
  ["A  z", "mark all; list the files"],
  ["l", "single lines, or hunks"],
  ["m s x", "move, split, uncommit"],
  ["X", "uncommit all of the file"],
  ["Esc", "back to the commits"],
  ["", ""],
  ["PgUp PgDn", "scroll the diff"],
  ["", ""],
  ["+", "folded or moved in"],
  ["?", "suggested, not in the plan"],
  ["!", "it needs a look"],
  ["- x", "dropped, uncommitted"],
];

export function helpCells(): Cell[] {
  const column = ([keys = "", meaning = ""]: readonly string[] = []) => [
    look("cyan", ` ${keys.padEnd(11)}`),
    meaning.padEnd(27),
  ];
  return [
    { parts: [look("bold", `${" On a commit".padEnd(39)} Among its hunks`)] },
    ...SERIES_KEYS.map((keys, index) => ({ parts: [...column(keys), ...column(HUNK_KEYS[index])] })),
    { parts: [] },
    { parts: [" Nothing changes until you press Enter and say yes."] },
  ];
}
