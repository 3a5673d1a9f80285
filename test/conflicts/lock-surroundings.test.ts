import { describe, expect, test } from "vitest";
import { formatOf } from "../../src/conflicts/locks/formats.ts";
import { findLostVersions } from "../../src/conflicts/locks/intent.ts";
import { managerOf } from "../../src/conflicts/locks/managers.ts";
import { findFault } from "../../src/conflicts/locks/vet.ts";

const TEMP = "/tmp/ai-rebase-0123-abcdef";
const [OURS, PUBLIC] = ["https://ours.example/repo", "https://public.example"];

const row = (name, version, rest = "") => `[[package]]\nname = "${name}"\nversion = "${version}"\n${rest}\n`;
const each =
  (render, start = "") =>
  (pins) =>
    start + pins.map((pin) => render(...pin)).join("");
const tarball = (name, version, from) => `${from}/${name}/-/${name}-${version}.tgz`;
const WRITERS = {
  "uv.lock": each((name, version, from) => row(name, version, `source = { registry = "${from}" }`)),
  "poetry.lock": each((name, version, from) =>
    row(name, version, from === PUBLIC ? "" : `[package.source]\ntype = "legacy"\nurl = "${from}"`),
  ),
  "Cargo.lock": each((name, version, from) => row(name, version, `source = "sparse+${from}/"`)),
  "package-lock.json": (pins) =>
    JSON.stringify({
      packages: Object.fromEntries(
        pins.map((pin) => [`node_modules/${pin[0]}`, { version: pin[1], resolved: tarball(...pin) }]),
      ),
    }),
  "yarn.lock": each((...pin) => `${pin[0]}@^1:\n  version "${pin[1]}"\n  resolved "${tarball(...pin)}#abc"\n\n`),
  "pnpm-lock.yaml": each(
    (...pin) => `  ${pin[0]}@${pin[1]}:\n    resolution: {tarball: ${tarball(...pin)}}\n`,
    "---\npackages: {}\n---\npackages:\n",
  ),
  "Gemfile.lock": each((name, version, from) => `GEM\n  remote: ${from}/\n  specs:\n    ${name} (${version})\n\n`),
};

function fault(path, [ancestor, onto, replayed, result]) {
  const birthplace = { file: `${TEMP}/regenerate-x/checkout/app/${path}`, tempDir: TEMP };
  return findFault(path, { ancestor, onto, replayed, result }, [], { mayUpgrade: false, birthplace })?.effect;
}

describe.each(Object.entries(WRITERS))("%s", (path, write) => {
  const lock = (from, names) => write([...names].map((name) => [name, "1.0", from]));
  const sides = [lock(OURS, "c"), lock(OURS, "ac"), lock(OURS, "bc")];

  test("its versions are read, and a move that nobody asked for is named", () => {
    expect(
      formatOf(path)
        .read(sides[1])
        .map((pin) => pin.slice(0, 2)),
    ).toEqual([
      ["a", "1.0"],
      ["c", "1.0"],
    ]);
    const result = write([
      ["a", "2.0", OURS],
      ["b", "1.0", OURS],
      ["c", "1.0", OURS],
    ]);
    expect(fault(path, [...sides, result])).toMatch(/^move a from 1.0 to 2.0/);
  });

  test("packages keep their registry, and one that is new to both sides uses a known one", () => {
    const withOne = (name, from) => write([..."abcd"].map((other) => [other, "1.0", other === name ? from : OURS]));
    expect(fault(path, [...sides, withOne("b", OURS)])).toBeUndefined();
    expect(fault(path, [...sides, withOne("b", PUBLIC)])).toMatch(/^take b from .* instead of .*ours.example\/repo$/);
    expect(fault(path, [...sides, withOne("d", PUBLIC)])).toMatch(/^take d from /);
  });

  test.each(["base", "commit"])("the %s may move them all, and they must not move back", (mover) => {
    const [onto, replayed] = mover === "base" ? [PUBLIC, OURS] : [OURS, PUBLIC];
    const moved = [lock(OURS, "c"), lock(onto, "ac"), lock(replayed, "bc")];
    expect(fault(path, [...moved, lock(PUBLIC, "abc")])).toBeUndefined();
    expect(fault(path, [...moved, lock(OURS, "abc")])).toMatch(/c from .*ours/);
  });
});

test("a registry's login is not shown", () => {
  const lock = (from) => WRITERS["uv.lock"]([["a", "1", from]]);
  const effect = fault("uv.lock", [lock(OURS), lock(OURS), lock(OURS), lock("https://me:word@other.example")]);
  expect(effect).toBe(`take a from https://other.example instead of ${OURS}`);
});

test.each([
  ["uv.lock", "ruamel-yaml", '"ruamel.yaml>=2",', true],
  ["uv.lock", "a-b", '"A__B[extra]>=2",', true],
  ["uv.lock", "a", '"a.b>=2",', false],
  ["poetry.lock", "Zope.Event", 'zope_event = "^2"', true],
  ["poetry.lock", "six", "[tool.poetry.group.dev.dependencies.six]", true],
  ["Cargo.lock", "serde", 'serde.version = "2"', true],
  ["Cargo.lock", "a-b", 'a_b = "2"', false],
  ["package-lock.json", "a-b", '"a_b": "^2"', false],
  ["package-lock.json", "a-b", '"a.b": "^2"', false],
  ["package-lock.json", "@s/a", '"@s/a@1": "^2"', true],
  ["yarn.lock", "a", '"**/a": "^2"', true],
])("in %s, whether %s is asked for by %s is %s", (path, name, line, asked) => {
  const [ancestor, replayed, result] = ["1.0", "2.0", "2.1"].map((version) => WRITERS[path]([[name, version, OURS]]));
  const manifest = { "Cargo.lock": "Cargo.toml", "uv.lock": "pyproject.toml", "poetry.lock": "pyproject.toml" }[path];
  const changes = [{ path: manifest ?? "package.json", lines: [`+${line}`] }];
  expect(findLostVersions(path, { ancestor, onto: ancestor, replayed, result }, changes)).toHaveLength(asked ? 0 : 1);
});

test.each([
  ["../../../../home/me/app/libs/a", true],
  [`${TEMP}/regenerate-x/checkout/app/libs/a`, true],
  ["../libs/a", false],
  ["../../../../known", false],
])("whether %s is a temporary path is %s", (place, temporary) => {
  const side = 'from = "../../../../known"\n';
  expect(fault("made.txt", [side, side, side, `from = "${place}"\n`])).toEqual(
    temporary ? expect.stringContaining("temporary") : undefined,
  );
});

test.each([
  ["Cargo.lock", (to) => row("app", "1", `dependencies = ["a ${to}"]`) + row("a", "1") + row("a", "2")],
  [
    "uv.lock",
    (to) => row("app", "1", `dependencies = [{ name = "a", version = "${to}" }]`) + row("a", "1") + row("a", "2"),
  ],
  [
    "pnpm-lock.yaml",
    (to) => `packages:\n  a@1: {}\n  a@2: {}\nsnapshots:\n  app@1:\n    dependencies:\n      a: ${to}\n`,
  ],
])("in %s, a dependent stays on the locked version that the commit switched it to", (path, lock) => {
  expect(fault(path, [1, 1, 2, 1].map(lock))).toMatch(/^lose app.1's use of a 2 \(it would be 1\)/);
  expect(fault(path, [1, 1, 2, 2].map(lock))).toBeUndefined();
  expect(fault(path, [1, 2, 1, 2].map(lock))).toBeUndefined();
});

test("a lock file keeps the options that it was made with, unless a side dropped them", () => {
  const plain = row("a", "1");
  const lowest = `[options]\nresolution-mode = "lowest"\n${plain}`;
  expect(fault("uv.lock", [lowest, lowest, lowest, plain])).toBe("change its resolution-mode");
  expect(fault("uv.lock", [lowest, lowest, lowest, lowest])).toBeUndefined();
  expect(fault("uv.lock", [lowest, lowest, plain, plain])).toBeUndefined();
});

test("a shrinkwrap takes an npm that still reads it", () => {
  const sides = { ancestor: "", onto: "", replayed: "" };
  expect([11, 12].map(managerOf("npm-shrinkwrap.json", sides).releases.accepts)).toEqual([true, false]);
  expect(managerOf("package-lock.json", sides).releases).toBeUndefined();
});
