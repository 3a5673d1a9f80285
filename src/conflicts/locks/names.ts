// When two spellings name one package, and which packages the text of a manifest names.

export interface NameSpelling {
  canonical(name: string): string;
  /** Every word that may be the name of a package, as it is written. */
  namesIn(text: string): string[];
}

const asWritten = (name: string) => name;
const words = (text: string): string[] => text.match(/[\w@/.-]+/g) ?? [];

/** An alias, an override or a resolution puts a range after the name, or a wildcard before it. */
const nodeNames = (text: string) => words(text).map((word) => word.replace(/^\//, "").replace(/(?<=.)@.*/, ""));

/** A dot can be part of the name, or part a TOML key, as in `[tool.poetry.dependencies.six]` and `six.version`. */
const pythonNames = (text: string) =>
  words(text).map((word) =>
    word
      .replace(/(?<=.)@.*/, "")
      .replace(/^tool\..*?\b(dependencies|sources)\./, "")
      .replace(/\.version$/, ""),
  );

export const NAMING = {
  exact: { canonical: asWritten, namesIn: words },
  node: { canonical: asWritten, namesIn: nodeNames },
  /** A crate's name has no dot, so `serde.workspace` names serde. */
  cargo: { canonical: asWritten, namesIn: (text) => words(text).flatMap((word) => word.split(".")) },
  composer: { canonical: (name) => name.toLowerCase(), namesIn: words },
  /** PEP 503. As the most lenient, it also serves for a file whose format is not known. */
  python: { canonical: (name) => name.toLowerCase().replace(/[-_.]+/g, "-"), namesIn: pythonNames },
} satisfies Record<string, NameSpelling>;
