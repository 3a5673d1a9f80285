// Independent edits to source files: the samples, or those under PROPERTY_SOURCES.

import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readConflict, settled } from "../support/conflicts.ts";
import { PROJECT, sandbox } from "../support/repo.ts";
import { propertyRuns } from "../support/thoroughness.ts";

const script = {
  definition: /^(export )?(async )?(function|class) /,
  importing: /^import \{ .* \} from .*;$/,
  define: (name) => `function ${name}() {\n  return "${name}";\n}\n\n`,
  decorate: (name) => `/** Is ${name}. */\n`,
  bring: (name) => `import { ${name} } from "./${name}.ts";\n`,
};
const DIALECTS = {
  ".ts": script,
  ".js": script,
  ".py": {
    definition: /^(def|class) /,
    importing: /^from [\w.]+ import [\w, ]+$/,
    define: (name) => `def ${name}():\n    return "${name}"\n\n\n`,
    decorate: (name) => `@${name}\n`,
    bring: (name) => `import ${name}\n`,
  },
  ".rs": {
    definition: /^(pub )?(fn|struct|enum) /,
    importing: /^use .*\{.*\w\};$/,
    define: (name) => `fn ${name}() {\n    todo!()\n}\n\n`,
    decorate: (name) => `#[${name}]\n`,
    bring: (name) => `use ${name}::${name};\n`,
  },
  ".go": {
    definition: /^func /,
    importing: /^\t"[\w/.]+"$/,
    define: (name) => `func ${name}() {\n\tpanic("${name}")\n}\n\n`,
    decorate: (name) => `// Is ${name}.\n`,
    bring: (name) => `\t"${name}"\n`,
  },
};

/** The edits that can be made at a line. Each replaces `length` characters; at one place, lower ranks go first. */
function editsAt(lines, index, dialect, name) {
  const offsetOf = (line) => lines.slice(0, line).join("").length;
  const [line, at] = [lines[index], offsetOf(index)];
  const insert = (place, text, rank) => ({ at: place, length: 0, text, rank });
  const edits = [];
  if (dialect.definition.test(line)) {
    const top = lines.findLastIndex((above, number) => number < index && above.trim() === "") + 1;
    const isDressed = lines.slice(top, index).every((above) => /^(\/[/*]| \*|#|@)/.test(above));
    if (isDressed && top > 0)
      edits.push(insert(offsetOf(top), dialect.define(name), 0), insert(at, dialect.decorate(name), 1));
  }
  // An attribute above an import is a part of it.
  if (dialect.importing.test(line.trimEnd()) && !lines[index - 1]?.startsWith("#[")) {
    const listEnd = /(?= ?\})|(?<=import .*)$/m.exec(line);
    edits.push(insert(at + line.length, dialect.bring(name), -1), { at, length: line.length, text: "", rank: 2 });
    if (listEnd) edits.push(insert(at + listEnd.index, `, ${name}`, 0));
  }
  const word = /(?<=["(])[a-z]\w+/.exec(line);
  if (word) edits.push({ at: at + word.index, length: word[0].length, text: name, rank: 2 });
  return edits;
}

function apply(text, edits) {
  const lastFirst = edits.toSorted((a, b) => a.at - b.at || a.rank - b.rank).toReversed();
  return lastFirst.reduce(
    (result, { at, length, text: added }) => result.slice(0, at) + added + result.slice(at + length),
    text,
  );
}

/** Deleting the lines between two blank ones leaves both. */
const withSingleBlanks = (text) =>
  text
    .replace(/\n{3,}/g, "\n\n")
    .replaceAll("(\n\n", "(\n")
    .replaceAll("\n\n)", "\n)")
    .trimStart();

test("whatever is resolved unattended equals making both edits", { timeout: 3_000_000 }, async () => {
  const root = process.env.PROPERTY_SOURCES ?? join(PROJECT, "test/fixtures/sources");
  // The samples end in .txt, so that no formatter changes them.
  const nameOf = (file) => file.replace(/\.txt$/, "");
  const files = readdirSync(root, { recursive: true })
    .filter((file) => extname(nameOf(file)) in DIALECTS)
    .sort();
  const folder = sandbox();
  const numRuns = propertyRuns({ sample: 40, exhaustive: 300 });
  let resolved = 0;
  const pick = (items, roll) => items[roll % items.length];
  const rolls = fc.noShrink(fc.noBias(fc.array(fc.nat(), { minLength: 4, maxLength: 4 })));
  const holds = async ([which, place, first, second]) => {
    const file = pick(files, which);
    const path = nameOf(file);
    const dialect = DIALECTS[extname(path)];
    const text = readFileSync(join(root, file), "latin1");
    const lines = text.split(/(?<=\n)/);
    const spots = [...lines.keys()].filter(
      (index) => dialect.definition.test(lines[index]) || dialect.importing.test(lines[index].trimEnd()),
    );
    const spot = pick(spots, place);
    const near = (name) =>
      [spot, spot + 1].flatMap((index) => (lines[index] ? editsAt(lines, index, dialect, name) : []));
    const [a, b] = [pick(near("madeFirst"), first), pick(near("madeSecond"), second)];
    if (!a || !b || (a.at < b.at + b.length && b.at < a.at + a.length)) return;
    for (const sides of [
      [a, b],
      [b, a],
    ]) {
      const conflict = await readConflict(path, [text, ...sides.map((edit) => apply(text, [edit]))], folder);
      const result = conflict.hunks.length > 0 ? await settled(conflict) : undefined;
      if (result === undefined) continue;
      resolved++;
      // Two additions at one place may come in either order.
      const [actual, expected, alternative] = [result, apply(text, sides), apply(text, sides.toReversed())].map(
        withSingleBlanks,
      );
      if (actual !== alternative) expect(actual, path).toBe(expected);
    }
  };
  await fc.assert(fc.asyncProperty(rolls, holds), { seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns });
  expect(resolved).toBeGreaterThan(numRuns / 4);
});
