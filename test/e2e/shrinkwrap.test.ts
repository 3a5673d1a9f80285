import { expect, test } from "vitest";
import { divergence } from "../support/histories.ts";

const FILE = "npm-shrinkwrap.json";
const lock = (license) => ({ [FILE]: `{ "lockfileVersion": 3, "packages": { "": { "license": "${license}" } } }\n` });

test.each([
  ["package-lock.json", "paused"],
  [FILE, "synced"],
])("a command that writes %s for a shrinkwrap leaves the sync %s", async (written, outcome) => {
  const repo = divergence(lock("ISC"), lock("MIT"), lock("0BSD"));
  repo.config({
    "ai-rebase.regenerate": `${FILE}=sed 's/"license": "[^"]*"/"license": "new"/' ${FILE} >.made; mv .made ${written}`,
  });
  const { code, text } = await repo.json("sync", "main", "--yes");
  expect(code === 0 ? "synced" : "paused").toBe(outcome);
  expect(text.includes("also change package-lock.json")).toBe(outcome === "paused");
  expect(repo.git("show", `topic:${FILE}`).includes('"new"')).toBe(outcome === "synced");
});
