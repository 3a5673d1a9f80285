import { extname } from "node:path";
import type { LRParser } from "@lezer/lr";

/** Throws if the text is not valid. Parsers are loaded on demand. */
type Parse = (text: string) => Promise<unknown>;

function lezer(load: () => Promise<{ parser: LRParser }>): Parse {
  return async (text) => (await load()).parser.configure({ strict: true }).parse(text);
}

function babel(...plugins: ("typescript" | "jsx")[]): Parse {
  return async (text) => {
    const { parse } = await import("@babel/parser");
    return parse(text, {
      sourceType: "unambiguous",
      allowReturnOutsideFunction: true,
      plugins: [...plugins, "decorators-legacy"],
    });
  };
}

/** This also rejects a key that is there twice. */
const yaml: Parse = async (text) => {
  const [error] = (await import("yaml")).parseAllDocuments(text).flatMap((document) => document.errors);
  if (error) throw error;
};

const PARSERS: [extensions: RegExp, parse: Parse][] = [
  [/^\.json$/, async (text) => JSON.parse(text) && yaml(text.replaceAll("\t", " "))],
  [/^\.ya?ml$/, yaml],
  [/^\.toml$/, async (text) => (await import("smol-toml")).parse(text)],
  [/^\.[cm]?jsx?$/, babel("jsx")],
  [/^\.[cm]?ts$/, babel("typescript")],
  [/^\.tsx$/, babel("typescript", "jsx")],
  [/^\.pyi?$/, lezer(() => import("@lezer/python"))],
  [/^\.rs$/, lezer(() => import("@lezer/rust"))],
  [/^\.go$/, lezer(() => import("@lezer/go"))],
  [/^\.java$/, lezer(() => import("@lezer/java"))],
  [/^\.([ch]|cc|cpp|hpp)$/, lezer(() => import("@lezer/cpp"))],
];

export function bracketBalance(text: string): string {
  const times = (bracket: string) => text.split(bracket).length;
  return ["()", "[]", "{}"].map(([open = "", close = ""]) => times(open) - times(close)).join();
}

/** Whether both sides were well formed and the merged text is not. With no parser to ask, brackets are counted. */
export async function breaksSyntax(path: string, merged: string, sides: readonly string[]): Promise<boolean> {
  const parse = PARSERS.find(([extensions]) => extensions.test(extname(path)))?.[1];
  const parses = (text: string) =>
    parse?.(
      Buffer.from(text, "latin1")
        .toString()
        .replace(/^\ufeff/, ""),
    ).then(
      () => true,
      () => false,
    );
  if (await parses(merged)) return false;
  if ((await Promise.all(sides.map(parses))).every(Boolean)) return true;
  const [balance, ...others] = new Set(sides.map(bracketBalance));
  return others.length === 0 && bracketBalance(merged) !== balance;
}
