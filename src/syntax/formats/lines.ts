// Formats whose whole grammar is an entry on each line, perhaps under headings.
import type { Language } from "../language.ts";
import type { RawNode } from "../node.ts";
import { branch } from "./data.ts";

interface LineFormat {
  /** Its groups are the entry's key. A line that does not match keeps its place, like a statement. */
  key: RegExp;
  comment: RegExp;
  /** Matches a whole entry, with the lines that continue it. */
  entry?: RegExp;
  heading?: RegExp;
  /** Ends the block that a heading began. */
  closing?: RegExp;
  normalise?: (key: string) => string;
}

function rawNodeLines(text: string, { comment, entry = /\S.*/g, heading, closing }: LineFormat): RawNode {
  const top: RawNode[] = [];
  let block: { rawNode: RawNode; children: RawNode[] } | undefined;
  for (const { 0: line, index: start } of text.matchAll(entry)) {
    const leaf = { type: comment.test(line) ? "comment" : "entry", start, end: start + line.length };
    if (heading?.test(line)) {
      const children = [{ ...leaf, type: "heading" }];
      block = { rawNode: branch("block", children), children };
      top.push(block.rawNode);
      continue;
    }
    (block?.children ?? top).push(closing?.test(line) ? { ...leaf, type: ")" } : leaf);
    if (block) block.rawNode.end = leaf.end;
    if (closing?.test(line)) block = undefined;
  }
  return branch("block", top, 0, text.length);
}

function lineFormat(format: LineFormat): Language {
  const { key, normalise = (name) => name } = format;
  return {
    load: async () => (text) => ({ root: rawNodeLines(text, format) }),
    lists: {
      block: {
        identify({ type, text, children: [heading] }) {
          if (type === "block") return heading && { name: normalise(heading.essence), rank: 1 };
          const name = type === "entry" ? key.exec(text)?.slice(1).join("") : undefined;
          return name === undefined ? undefined : { name: normalise(name) };
        },
        joins: true,
      },
    },
  };
}

const WITH_BACKSLASHES = /\S(?:.*\\\n)*.*/g;

export const requirements = lineFormat({
  key: /^(\w[\w.-]*)(?![\w.-]*[:+/])/,
  comment: /^#/,
  entry: WITH_BACKSLASHES,
  normalise: (name) => name.toLowerCase().replace(/[._]/g, "-"),
});

export const properties = lineFormat({ key: /^([^\s=:]+)/, comment: /^[#!]/, entry: WITH_BACKSLASHES });

export const ini = lineFormat({
  key: /^([^=:\n]*[^=:\s])\s*[=:]/,
  comment: /^[#;]/,
  entry: /[#;[].*|(?<=^|\n)\S.*(?:\n[ \t]+\S.*)*|\S.*/g,
  heading: /^\[/,
  normalise: (name) => name.toLowerCase(),
});

export const goModule = lineFormat({
  key: /^((?:(?:require|replace|ignore|tool|godebug) )?[^\s/]\S*)(?:(?<=^exclude|^retract)(.*))?/,
  comment: /^\/\//,
  heading: /\($/,
  closing: /^\)/,
});

/** A pattern that begins with "!" takes back the ones before it. */
export const patterns = lineFormat({ key: /^\/?([^!](?:.*?\S)??)\/?\s*$/, comment: /^#/ });

export const people = lineFormat({ key: /^(.*\S)/, comment: /^#/ });
