import { byType, value } from "../identities.ts";
import type { Identify, Language } from "../language.ts";
import type { RawNode } from "../node.ts";
import { branch } from "./data.ts";

const RELEASE = /\d\.\d|unreleased|upcoming|^\W*next\b/i;
const LINK = /^\[(.+?)\]:/;
const BLOCKS: Record<string, string> = {
  list_item: "item",
  table: "table",
  tr: "row",
  heading: "heading",
  paragraph: "paragraph",
};

interface Token {
  type: string;
  tag: string;
  nesting: number;
  map: [number, number] | null;
}

interface Open {
  rawNode: RawNode;
  children: RawNode[];
  /** Of its heading, if it is a section. */
  level?: number;
}

/** Sections hold what stands under their headings, and the items of a list belong to whatever holds the list. */
function rawNodeDocument(text: string, tokens: readonly Token[]): RawNode {
  const lineStarts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const offsetOf = (line: number) => lineStarts[line] ?? text.length;
  const opening = (type: string, start: number, end: number): Open => {
    const children: RawNode[] = [];
    return { rawNode: branch(type, children, start, end), children };
  };
  const root = { ...opening("section", 0, text.length), level: 0 };
  const open: Open[] = [root];
  let covered = 0;
  // Link definitions, and the rule under a table's heading, make no token.
  const coverUpTo = (end: number) => {
    for (const { 0: line, index } of text.slice(covered, end).matchAll(/\S.*/g))
      open.at(-1)?.children.push({
        type: LINK.test(line) ? "link" : "line",
        start: covered + index,
        end: covered + index + line.length,
      });
    covered = Math.max(covered, end);
  };
  for (const { type, tag, nesting, map } of tokens) {
    const kind = type.replace(/_(open|close)$/, "");
    if (
      !map ||
      /^(bullet_list|thead|tbody|inline|reference\w*)$/.test(kind) ||
      nesting < 0 ||
      offsetOf(map[0]) < covered
    )
      continue;
    const [start, end] = [offsetOf(map[0]), offsetOf(map[1])];
    for (let last = open.at(-1); last && last.rawNode.end <= start && open.length > 1; last = open.at(-1)) {
      coverUpTo(last.rawNode.end);
      open.pop();
    }
    coverUpTo(start);
    if (kind === "heading" && open.at(-1)?.level !== undefined) {
      const level = Number(tag.slice(1));
      while ((open.at(-1)?.level ?? 0) >= level) Object.assign(open.pop()?.rawNode ?? {}, { end: start });
      const section = { ...opening("section", start, text.length), level };
      open.at(-1)?.children.push(section.rawNode);
      open.push(section);
    }
    const block = opening(BLOCKS[kind] ?? "block", start, end);
    open.at(-1)?.children.push(block.rawNode);
    if (kind === "list_item" || kind === "table") open.push(block);
    else covered = end;
  }
  for (; open.length > 0; open.pop()) coverUpTo(open.at(-1)?.rawNode.end ?? 0);
  return root.rawNode;
}

const identify: Identify = byType({
  // Two new releases need putting in order, or are two names for one.
  section: ({ children: [heading] }) =>
    heading && { name: heading.essence.toLowerCase(), rank: 1, isPositional: RELEASE.test(heading.text) },
  item: ({ children: [lead] }) => lead && { name: lead.essence },
  link: ({ text }) => ({ name: `link ${LINK.exec(text)?.[1]?.toLowerCase()}`, rank: 1 }),
  row: (node) => ({ ...value(node), name: /[^|\s][^|]*/.exec(node.text)?.[0].trim() ?? "" }),
});

export const markdown: Language = {
  async load() {
    const reader = new (await import("markdown-it")).default({ html: true });
    reader.core.ruler.enableOnly(["block"]);
    return (text) => ({ root: rawNodeDocument(text, reader.parse(text, {})) });
  },
  lists: { section: { identify, joins: true }, item: { identify, joins: true }, table: { identify } },
  // A list belongs to the words that introduce it.
  opensSection: ({ type }) => type === "paragraph",
  isProse: true,
};
