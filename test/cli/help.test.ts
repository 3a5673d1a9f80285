import { expect, test } from "vitest";
import { parseArguments } from "../../src/cli/arguments.ts";
import { completionScript } from "../../src/cli/completion.ts";
import { COMMANDS, FLAGS } from "../../src/cli/flags.ts";
import { helpText } from "../../src/cli/help.ts";
import { SKILL } from "../../src/cli/skill.ts";
import { clipped, prose, render, widthOfStream } from "../../src/cli/text.ts";
import { refusedCommands } from "../support/hints.ts";

const help = (...args) => helpText(parseArguments(args));

test("--help fits 80 by 24, and names every command", async () => {
  const text = await help("--help");
  expect(text.split("\n").length).toBeLessThanOrEqual(24);
  expect(text.split("\n").filter((line) => line.length > 80)).toEqual([]);
  expect(Object.keys(COMMANDS).filter((name) => !text.includes(name))).toEqual([]);
  expect(await help("help")).toBe(text);
});

test("help COMMAND is that command's own page", async () => {
  expect(await help("help", "sy")).toBe(await help("sync", "--help"));
  expect(await help("help", "tidy")).toMatch(/--no-reword.*Shared flags.*Exit codes/s);
  await expect(help("help", "snyc")).rejects.toMatchObject({ hint: expect.stringContaining("Did you mean sync?") });
  await expect(help("help", "reword")).rejects.toMatchObject({ hint: expect.stringContaining("REWORD:") });
});

test.each([["tidy"], ["edit"], ["absorb"], ["compose"]])("%s --dry-run is --instruct", (command) => {
  expect(parseArguments([command, "--dry-run"]).flags.instruct).toBe(true);
});

test("the skill has front matter, is short, and quotes only commands that are taken", () => {
  expect(SKILL).toMatch(/^---\nname: ai-rebase\ndescription: [^\n:]+\n---\n/);
  expect(SKILL.length).toBeLessThan(5000);
  expect(refusedCommands(SKILL)).toEqual([]);
});

test("fish is offered each flag, with the commands that take it", () => {
  const script = completionScript("fish");
  expect(Object.keys(FLAGS).filter((name) => !script.includes(`-l ${name} `))).toEqual([]);
  expect(script).toContain("-n '__fish_seen_subcommand_from absorb' -l into -r");
});

test.each([
  [{ isTTY: true, columns: 132 }, 132],
  [{ isTTY: true, columns: 3 }, 20],
  [{ isTTY: true, columns: 0 }, 80],
  [{ isTTY: false, columns: 132 }, 80],
])("%j is %i columns wide", (stream, width) => {
  expect(widthOfStream(stream)).toBe(width);
  expect(render([clipped(2, "x".repeat(200))], { width })).toHaveLength(width + 1);
  expect(render([prose(0, "x".repeat(200))], { width }).split("\n")[0]).toHaveLength(width);
});
