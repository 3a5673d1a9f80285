import { expect, test } from "vitest";
import { parseArguments } from "../../src/cli/arguments.ts";
import { COMMANDS, EXCLUSIONS, FLAGS } from "../../src/cli/flags.ts";
import { helpText } from "../../src/cli/help.ts";
import { prose, render } from "../../src/cli/text.ts";

const commandOf = (...names) =>
  Object.keys(COMMANDS).find((command) => names.every((name) => FLAGS[name].only?.includes(command) ?? true));
const spelt = (name) => (FLAGS[name].value ? [`--${name}`, "x"] : [`--${name}`]);

test.each(Object.keys(FLAGS))("--%s takes a valid value, refuses an invalid one, and is in the help", async (name) => {
  // For tidy, --all needs another flag.
  const command = name === "all" ? "absorb" : commandOf(name);
  const parse = (...args) => parseArguments([command, ...args]);
  const { value: takesValue, repeats } = FLAGS[name];
  if (takesValue) {
    for (const value of ["x", "007", "two words"])
      expect(parse(`--${name}`, value).flags).toEqual({ [name]: repeats ? [value] : value });
    for (const args of [[`--${name}`], [`--${name}=`], [`--${name}`, " "], [`--${name}`, "--yes"]])
      expect(() => parse(...args)).toThrow(`--${name} needs a value`);
    const twice = () => parse(...spelt(name), ...spelt(name)).flags;
    if (repeats) expect(twice()).toEqual({ [name]: ["x", "x"] });
    else expect(twice).toThrow("more than once");
  } else if (name === "exact") {
    expect(parse("--exact", "--plan", "x").flags.exact).toBe(true);
    expect(() => parse("--exact")).toThrow("goes with --plan");
  } else {
    expect(parse(`--${name}`).flags).toEqual({ [name]: true, ...(name === "dry-run" && { instruct: true }) });
    expect(() => parse(`--${name}=no`)).toThrow(`--${name} takes no value`);
  }
  expect(await helpText(parse())).toContain(`--${name}`);
});

test.each(EXCLUSIONS.flatMap(([name, others]) => others.map((other) => [name, other])))(
  "--%s with --%s is refused by name",
  (name, other) => {
    expect(() => parseArguments([commandOf(name, other), ...spelt(name), ...spelt(other)])).toThrow(
      `--${name} cannot be used with --${other}`,
    );
  },
);

test.each([
  [["-yv", "1234"], { command: "tidy", operand: "1234", flags: { yes: true, verbose: true } }],
  [["--", "main"], { command: "tidy", operand: "main", paths: [] }],
  [["--", "absorb", "main"], { command: "absorb", operand: "main", paths: [] }],
  [["absorb", "main", "--", "007", "--odd=name"], { operand: "main", paths: ["007", "--odd=name"] }],
  [["hunks", "--", "src"], { operand: undefined, paths: ["src"] }],
  [["tidy", "sync"], { command: "tidy", operand: "sync" }],
  [["--json", "sy", "-b", "develop"], { command: "sync", flags: { base: "develop" } }],
])("%j", (args, expected) => {
  expect(parseArguments(args)).toMatchObject(expected);
});

test.each(["--dry-run", "-y", "--into=HEAD"])("%s after the paths is not taken for a file", (flag) => {
  expect(() => parseArguments(["absorb", "--", "a.txt", flag])).toThrow("comes after --");
});

test("prose wraps at 80 columns, and keeps a command on one line", () => {
  expect(render([prose(2, `${"word ".repeat(14)}\`ai-rebase sync --abort\``)])).toBe(
    `  ${"word ".repeat(14).trim()}\n  \`ai-rebase sync --abort\`\n`,
  );
});
