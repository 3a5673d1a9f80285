// Conflicts that are large in one way each. A shape gives a file's text for a size in bytes and a side: 0 is the
// ancestor, 1 is main and 2 is the branch.
const rows = (count, row) => Array.from({ length: Math.floor(count) }, (_, index) => row(index)).join("");
const id = (index) => String(index).padStart(7, "0");
const on = (wanted, side) => (side === wanted ? side : 0);
const added = (side, text) => (side === 0 ? "" : text);

export const SHAPES = {
  "One long hunk": ["a.js", (size, side) => rows(size / 40, (i) => `export const s${id(i)} = f(${id(i)}, ${side});\n`)],
  "Two long additions": [
    "a.js",
    (size, side) =>
      `f();\n${added(
        side,
        rows(size / 34, (i) => `import m${side}x${id(i)} from "${id(i)}";\n`),
      )}`,
  ],
  "A hunk every 2 kB": [
    "a.py",
    (size, side) =>
      rows(
        size / 2000,
        (i) =>
          `def f${id(i)}(x):\n    a = ${on(1, side)}\n    b = ${on(2, side)}\n${rows(60, (j) => `    v${j} = g(x, ${id(i)}) + a * b\n`)}\n`,
      ),
  ],
  "An addition every 2 kB": [
    "a.md",
    (size, side) =>
      rows(
        size / 2000,
        (i) =>
          `# Part ${id(i)}\n${rows(24, (j) => `- ${id(i)} ${j} ${"text ".repeat(13)}\n`)}${added(side, `- new ${side} ${id(i)}\n`)}\n`,
      ),
  ],
  "One long line of code": [
    "a.js",
    (size, side) => `f(${on(1, side)}, ${rows(size / 10, (i) => `v${id(i)}, `)}${on(2, side)});\n`,
  ],
  "One long word": ["a.c", (size, side) => `f();\n${added(side, `${"x".repeat(size)}${side}\n`)}`],
  "One long line of spaces": ["a.css", (size, side) => `a {}\n${added(side, `b${" ".repeat(size)}c${side}\n`)}`],
  "A long rule among many hunks": [
    "a.md",
    (size, side) =>
      `${"=".repeat(size / 2)}\n${rows(size / 2000, (i) => `${id(i)}: ${side}\n${rows(4, (j) => `${id(i)} ${j} ${"text ".repeat(45)}\n`)}`)}`,
  ],
  "Wide JSON": [
    "a.json",
    (size, side) =>
      `{\n${rows(size / 28, (i) => `  "key${id(i)}": "v ${id(i)}",\n`)}  "last": "v"${added(side, `,\n  "new${side}": "v"`)}\n}\n`,
  ],
  "Deep JSON": [
    "a.json",
    (size, side) =>
      `${'{"a":\n'.repeat(size / 8)}{"b": ${on(1, side)},\n"c": ${on(2, side)}}\n${"}\n".repeat(size / 8)}`,
  ],
  "Wide YAML": [
    "a.yaml",
    (size, side) => `${rows(size / 22, (i) => `key${id(i)}: v ${id(i)}\n`)}${added(side, `new${side}: 1\n`)}`,
  ],
  "Deep YAML": [
    "a.yaml",
    (size, side) => `a: ${"[".repeat(size / 2)}${"]".repeat(size / 2)}\n${added(side, `new${side}: 1\n`)}`,
  ],
  "Wide TOML": [
    "a.toml",
    (size, side) => `${rows(size / 23, (i) => `key${id(i)} = "${id(i)}"\n`)}${added(side, `new${side} = 1\n`)}`,
  ],
  "Wide properties": [
    "a.properties",
    (size, side) => `${rows(size / 22, (i) => `key.${id(i)}=v ${id(i)}\n`)}${added(side, `new${side}=1\n`)}`,
  ],
  "Markdown sections": [
    "a.md",
    (size, side) =>
      `# Notes\n${added(
        side,
        rows(size / 36, (i) => `## Part ${side} ${id(i)}\n- item ${side} ${id(i)}\n\n`),
      )}`,
  ],
  "A huge proposal": [
    "a.txt",
    (size, side) =>
      `top\n${added(
        side,
        rows(size / 100, (i) => `${side} ${id(i)} ${"text ".repeat(17)}end.\n`),
      )}`,
  ],
  "Too many lines to propose": [
    "a.txt",
    (size, side) =>
      `top\n${added(side, `${rows(size / 13, (i) => `word ${id(i)}\n`)}`.replace(/^/, `side ${side}\n`))}`,
  ],
};
