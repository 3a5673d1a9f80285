import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { useClock } from "../support/clock.ts";
import { divergence, messyBranch } from "../support/histories.ts";
import { until } from "../support/repo.ts";

/** The script keeps what it saw in `$SEEN`, beside the repository. */
function withCommand(repo, body) {
  const script = repo.script("../seen/client", body);
  Object.assign(repo.env, { AI_REBASE_PROVIDER: "command", AI_REBASE_COMMAND: script, SEEN: repo.path("../seen") });
}

const WAITS = 'sleep 600 & echo $! >"$SEEN/new" && mv "$SEEN/new" "$SEEN/pid"; wait';

function hasEnded(repo) {
  try {
    return !process.kill(Number(repo.read("../seen/pid")), 0);
  } catch (error) {
    return error.code === "ESRCH";
  }
}

test("the command gets the shown prompt in an empty folder, without our keys, and its reply is cached", async () => {
  const { repo, parser, typo } = messyBranch();
  withCommand(
    repo,
    `cat >"$SEEN/last"
    echo "[$(ls -A)|$GEMINI_API_KEY|$OPENAI_API_KEY|$AI_REBASE_MODEL]" >>"$SEEN/calls"
    touch litter
    if grep -q FIXUP: "$SEEN/last"; then cp "$SEEN/last" "$SEEN/first"; echo "FIXUP: ${typo} INTO ${parser}"
    else echo NO_CHANGES; fi`,
  );
  Object.assign(repo.env, { GEMINI_API_KEY: "one-key", OPENAI_API_KEY: "another" });
  const shown = await repo.run("main", "--show-prompt");
  await repo.run("main", "--instruct", "--model", "small");
  expect(repo.read("../seen/first")).toBe(shown.stdout);
  expect(await repo.run("main", "--yes", "--model", "small")).toMatchObject({ code: 0 });
  // The third is about the message "wip", which the command leaves.
  expect(repo.read("../seen/calls")).toBe("[|||small]\n".repeat(3));
  expect(repo.git("log", "--format=%s", "main..")).toBe("wip\nAdd the printer\nAdd the parser");
  expect(readdirSync(join(repo.root, "tmp")).filter((name) => name.startsWith("ai-rebase-"))).toEqual([]);
});

test("another command is asked afresh, and a repair shows it its own answer", async () => {
  const { repo } = messyBranch();
  withCommand(repo, "echo NO_CHANGES");
  await repo.run("main", "--instruct");
  repo.env.AI_REBASE_COMMAND = 'cat >"$SEEN/last"; echo Looks fine';
  expect(await repo.run("main", "--yes")).toMatchObject({ code: 1, text: expect.stringContaining("unusable") });
  expect(repo.read("../seen/last")).toMatch(/You answered ===\nLooks fine\n\n=== The user replies ===\n.*Answer again/);
});

test.each([
  ["seq 900 >&2; echo Please log in >&2; echo NO_CHANGES; exit 3", /exit code 3.*Please log in/],
  ["echo Out of credit >&2", /printed no reply.*Out of credit/],
  ["yes", /reply is over the limit/],
])("a failing command changes nothing: %s", async (body, pattern) => {
  const { repo, wip } = messyBranch();
  withCommand(repo, body);
  expect(await repo.run("main", "--yes")).toMatchObject({ code: 1, text: expect.stringMatching(pattern) });
  expect(repo.id("HEAD")).toBe(wip);
});

test("the time limit ends the command's children too", async () => {
  const { repo } = messyBranch();
  withCommand(repo, WAITS);
  repo.config({ "ai-rebase.timeout": "2" });
  const clock = useClock(repo);
  const run = repo.run("main", "--yes");
  await until(() => repo.has("../seen/pid"));
  clock.expire(2);
  expect(await run).toMatchObject({ code: 1, text: expect.stringContaining("within 2 seconds") });
  await until(() => hasEnded(repo));
});

test("Ctrl-C ends the command's children too", async () => {
  const { repo } = messyBranch();
  withCommand(repo, WAITS);
  const { child, done } = repo.start("main", "--yes");
  await until(() => repo.has("../seen/pid"));
  child.kill("SIGINT");
  expect(await done).toMatchObject({ code: 130 });
  await until(() => hasEnded(repo));
});

test("the command proposes a conflict's resolution", async () => {
  const files = (value) => ({ "a.txt": `above\nsetting ${value}\nbelow\n` });
  const repo = divergence(files(1), files(2), files(3));
  withCommand(repo, "printf 'RESOLUTION: 1\\nsetting 23\\nEND_RESOLUTION\\n'");
  expect(await repo.run("sync", "--yes")).toMatchObject({ code: 3, text: expect.stringContaining("setting 23") });
});

test("the provider without a command is refused", async () => {
  const result = await messyBranch().repo.run("main", "--provider", "command");
  expect(result).toMatchObject({ code: 2, text: expect.stringContaining("AI_REBASE_COMMAND") });
});
