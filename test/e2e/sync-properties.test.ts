import { afterAll, expect, test } from "vitest";
import { Dice } from "../support/dice.ts";
import { factsOf, overlaps } from "../support/random-changes.ts";
import { buildHistory, type History, randomHistory, readTree } from "../support/random-history.ts";
import { User } from "../support/random-work.ts";
import { Repo } from "../support/repo.ts";
import { propertyRuns } from "../support/thoroughness.ts";

const FIRST_SEED = Number(process.env.PROPERTY_SEED ?? 1);
const RUNS = propertyRuns({ sample: 3, exhaustive: 25 });
/** In this history, main squashes two commits of the branch and then deletes a file that they added. */
const SQUASHED_THEN_DELETED = 5016;
const SEEDS = Array.from({ length: RUNS }, (_, index) => FIRST_SEED + index);
if (!process.env.PROPERTY_SEED) SEEDS.push(SQUASHED_THEN_DELETED);
const exits: number[] = [];

/** The tree that `git rebase` makes, or nothing where it conflicts. */
function rebasedByGit(repo: Repo, tip: string, base: string) {
  repo.git("clone", "-qsn", "--template=", ".", "../twin");
  const twin = new Repo(repo.root, "twin");
  twin.git("checkout", "-q", "--detach", tip);
  if (twin.tryGit("rebase", base)) return readTree(twin, "HEAD");
  expect(twin.has(".git/rebase-merge"), "git stopped for a conflict").toBe(true);
  return undefined;
}

/** What main took from the branch and later removed, in the files that a warning names. */
function warnedOf(said: string, { topic, main }: Pick<History, "topic" | "main">) {
  const named = /later removed it from (.+?), so the sync/.exec(said)?.[1].split(/, | and /) ?? [];
  const inNamedFiles = topic.flatMap(({ tree }) => [
    ...factsOf(new Map([...tree].filter(([path]) => named.includes(path)))),
  ]);
  const bases = main.map(({ tree }) => factsOf(tree));
  return new Set(inNamedFiles.filter((fact) => bases.some((facts) => facts.has(fact)) && !bases.at(-1).has(fact)));
}

function expectChangesKept(repo: Repo, { fork, topic, main }: History, tip: string, base: string, said: string) {
  expect(repo.git("merge-base", "topic", base), "topic is on the base").toBe(base);
  const result = factsOf(readTree(repo, "topic"));
  const [start, end] = [fork, topic.at(-1)].map(({ tree }) => factsOf(tree));
  const byGit = rebasedByGit(repo, tip, base);
  let wanted: string[];
  let unwanted: string[];
  if (byGit) {
    const kept = factsOf(byGit);
    const removed = new Set(
      [fork, ...topic].flatMap(({ tree }) => [...factsOf(tree)]).filter((fact) => !end.has(fact)),
    );
    // Git skips a commit that the base took and then reverted. To replay its deletions loses nothing of the branch's.
    const excused = warnedOf(said, { topic, main });
    wanted = [...kept].filter((fact) => !removed.has(fact) && !excused.has(fact));
    unwanted = [...removed].filter((fact) => !kept.has(fact));
  } else {
    // Once the base has taken a change, what becomes of it is the base's business.
    const bases = main.map(({ tree }) => factsOf(tree));
    wanted = [...end].filter((fact) => !start.has(fact) && !bases.some((facts) => facts.has(fact)));
    unwanted = [...start].filter((fact) => !end.has(fact) && bases.every((facts) => facts.has(fact)));
  }
  expect(
    { lost: wanted.filter((fact) => !result.has(fact)), back: unwanted.filter((fact) => result.has(fact)) },
    `the branch's changes, where git ${byGit ? "is clean" : "conflicts"}`,
  ).toEqual({ lost: [], back: [] });
}

/** Does what a user might in a pause. Says whether the sync is still unfinished. */
async function workInPause(user: User, note: (step: string) => void, mayFail: () => boolean) {
  const { repo, dice } = user;
  const action = dice.pick(["nothing", "resolve", "stage", "stage and edit", "continue", "continue", "reword"]);
  note(`in the pause: ${action}`);
  // Plain git overwrites ignored files, which is not for the tool to answer for.
  if (action !== "reword" && dice.oneIn(4)) user.addIgnored(repo.git("ls-files").split("\n"));
  if (action === "nothing") return true;
  const paths = user.resolve();
  const stages = action === "continue" ? dice.oneIn(2) : action !== "resolve";
  if (stages && paths.length) repo.git("add", "-f", "--", ...paths);
  if (action === "stage and edit" && paths.length) repo.write({ [paths[0]]: `${user.make("second_thought")}\n` });
  let message: string | undefined;
  if (action === "reword" && paths.length && !repo.git("ls-files", "-u")) {
    message = user.make(dice.pick(["Reworded", "Исправлено"]));
    repo.git("commit", "-qm", message);
    if (!user.ignored.length && dice.oneIn(2)) repo.tryGit("rebase", "--continue");
  }
  if (action !== "continue" && !(message && dice.oneIn(2))) return true;
  const { code, text } = await repo.run("sync", "--continue");
  note(`sync --continue: exit ${code}: ${text}`);
  expect(mayFail() ? [0, 1, 2, 3] : [0, 3], "exit of --continue").toContain(code);
  if (code === 0 && message) expect(repo.subjects(), "the reworded message").toContain(message);
  return repo.has(".git/ai-rebase/sync.json");
}

async function checkCase(seed: number, note: (step: string) => void) {
  const dice = new Dice(seed);
  const history = randomHistory(dice);
  const { topic, main, handed, rerere } = history;
  const repo = buildHistory(history);
  const user = new User(repo, dice);
  user.workOn(topic.at(-1).tree);
  const before = user.state();
  const [base, tip] = before.branches.map((line) => line.split(" ")[1]);
  const subjects = (commits: History["main"]) => commits.map(({ subject }) => subject);
  note(JSON.stringify({ topic: subjects(topic), main: subjects(main), handed, rerere }));
  note(JSON.stringify({ edited: user.edited, ignored: user.ignored }));

  const tracked = [...topic, ...main].flatMap(({ tree }) => [...tree.keys()]);
  const inTheWay = () => user.ignored.some((path) => tracked.some((other) => overlaps(path, other)));
  // Uncommitted work that may clash with the new history can stay in its stash.
  const mayClash = user.edited.some((path) => path !== "notes.md" && !path.startsWith("draft"));
  let said = "";
  const run = async (...args: string[]) => {
    const { code, text } = await repo.run(...args);
    said = text;
    note(`${args.join(" ")}: exit ${code}: ${text}`);
    expect(user.missing(), `missing after ${args.join(" ")}`).toEqual([]);
    return code;
  };

  const code = await run("sync", "main", "--yes");
  exits.push(code);
  let paused = code === 3;
  if (!paused) {
    const moved = repo.id("topic") !== tip;
    if (code !== 0 && !moved) {
      expect(inTheWay() && [1, 2].includes(code), "a refusal needs an ignored file in the way").toBe(true);
      expect(user.state(), "after a refusal").toEqual(before);
      return;
    }
    expect(mayClash ? [0, 1] : [0], "exit of sync").toContain(code);
    expectChangesKept(repo, history, tip, base, said);
  } else {
    paused = await workInPause(user, note, () => mayClash || inTheWay());
  }

  const leftInStash = !paused && mayClash && repo.git("stash", "list") !== "";
  if (leftInStash) {
    // As a user would, give up the half-applied copy. The stash must have all of it.
    repo.git("reset", "-q", "--hard");
  }
  const back = await run(...(paused && !dice.oneIn(3) ? ["sync", "--abort"] : ["undo", "--yes"]));
  expect(back, "exit of the way back").toBe(0);
  const after = user.state();
  if (leftInStash) expect(after.branches, "branches afterwards").toEqual(before.branches);
  else expect(after, "branches and work afterwards").toEqual(before);
}

// One test a seed, so that a long run reports every failure and clears up as it goes.
test.each(SEEDS)("sync keeps what git keeps, and going back loses nothing: seed %i", async (seed) => {
  const steps: string[] = [];
  try {
    await checkCase(seed, (step) => steps.push(step));
  } catch (error) {
    error.message += `\nReproduce with PROPERTY_SEED=${seed} PROPERTY_RUNS=1\n${steps.join("\n")}`;
    throw error;
  }
});

afterAll(() => {
  if (exits.length >= 25) expect(exits, "some cases finish and some pause").toEqual(expect.arrayContaining([0, 3]));
});
