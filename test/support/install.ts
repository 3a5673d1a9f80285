import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { divergence, messyBranch } from "./histories.ts";
import { PROJECT, start } from "./repo.ts";

/** The user's own npm settings, without those that `npm test` exports for this project. */
export const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_ENV|VITEST)/.test(name)),
);

export async function npm(cwd, ...args) {
  const result = await start(["npm", ...args, "--prefer-offline", "--no-audit", "--no-fund"], { cwd, env: userEnv })
    .done;
  expect(result).toMatchObject({ code: 0 });
}

export async function expectBothCommandsWork(binDir) {
  for (const command of [["ai-rebase"], ["git", "ai-rebase"]]) {
    const { repo } = messyBranch();
    const { code } = await start([...command, "main", "--yes"], {
      cwd: repo.dir,
      env: { ...repo.env, PATH: `${binDir}:${repo.env.PATH}` },
    }).done;
    expect([code, repo.subjects().length]).toEqual([0, 2]);
  }
  const repo = divergence(
    { "a.py": "import a\n" },
    { "a.py": "import a\nimport b\n" },
    { "a.py": "import a\nimport c\n" },
  );
  const run = (...command) =>
    start(command, { cwd: repo.dir, env: { ...repo.env, PATH: `${binDir}:${repo.env.PATH}` } }).done;
  expect((await run("ai-rebase", "sync", "--yes")).code, "the grammars are installed").toBe(0);
  const linkManual = /```sh\n(mkdir.*?)```/s.exec(readFileSync(join(PROJECT, "docs/commands.md"), "utf8"))[1];
  execFileSync("sh", ["-ec", linkManual], { env: { ...userEnv, npm_config_prefix: join(binDir, "..") } });
  expect((await run("git", "ai-rebase", "--help")).stdout).toMatch(/GIT-AI-REBASE.*--instruct/s);
  const licences = readFileSync(join(binDir, "../lib/node_modules/ai-rebase/dist/LICENSES.txt"), "utf8");
  expect(licences).toMatch(/^@google\/generative-ai [\d.]+\s+Apache License/m);
}
