// Pull requests that nobody tidied, with each commit model-labelled `keep`, `go` or `either`. Which does tidy remove?
import { count, percent } from "../measures/counting.js";
import { findSurvivors } from "../measures/survivors.js";

const KINDS = ["go", "either", "keep"];

const wordsOf = (subject) =>
  String(
    subject
      .toLowerCase()
      .replace(/^.*?: /, "")
      .match(/\w+/g),
  );

async function datedCommits(scratch) {
  const dates = (await scratch.git("log", "--reverse", "--no-merges", "--format=%at", "main..topic")).split("\n");
  return (await scratch.commits()).map(({ subject }, index) => ({ subject, date: dates[index] }));
}

export const everyday = {
  list: "everyday",

  async judge({ row, scratch, tool }) {
    await scratch.arrange({ main: row.base, topic: row.head });
    const before = await datedCommits(scratch);
    const [first] = await scratch.commits();
    for (const [key, field] of Object.entries({ "user.name": "%an", "user.email": "%ae" })) {
      await scratch.git("config", key, (await scratch.git("log", "-1", `--format=${field}`, first.id)) || "Test");
    }
    const failure = await tool.rewrite(["main", "--flatten"]);
    const survivors = findSurvivors(before, await datedCommits(scratch));
    const commits = row.labels.split(" ").map((label, index) => {
      const [{ subject }, survivor] = [before[index], survivors[index]];
      const isPoorlyWorded = label.endsWith("!") && survivor && wordsOf(survivor.subject) === wordsOf(subject);
      return { kind: label.match(/[a-z]+/)[0], subject, isGone: !survivor, isPoorlyWorded };
    });
    const wrong = commits.filter(({ kind, isGone }) => kind === (isGone ? "keep" : "go"));
    const isUntidy = commits.some(({ kind, isGone, isPoorlyWorded }) => isPoorlyWorded || (kind === "go" && !isGone));
    const isSilent = isUntidy && JSON.parse((await tool.run("check", "main", "--json")).stdout).findings?.length === 0;
    const misses = wrong.map(({ subject, isGone }) => `${isGone ? "lost" : "left"}: ${subject}`);
    return { failure, misses, commits, isRight: !failure && wrong.length === 0, isUntidy, isSilent };
  },

  figures(outcomes) {
    const commits = outcomes.flatMap(({ commits }) => commits);
    const gone = KINDS.flatMap((name) => {
      const some = commits.filter(({ kind }) => kind === name);
      const removed = count(some, ({ isGone }) => isGone);
      return [
        [name, some.length],
        [`${name}_gone`, removed],
        [`${name}_gone_percent`, percent(removed, some.length)],
      ];
    });
    const [right, untidy, silent] = ["isRight", "isUntidy", "isSilent"].map((key) =>
      count(outcomes, (each) => each[key]),
    );
    return {
      ...Object.fromEntries(gone),
      right,
      right_percent: percent(right, outcomes.length),
      untidy,
      silent,
      silent_percent: percent(silent, untidy),
    };
  },
};
