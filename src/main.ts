#!/usr/bin/env node
import manifest from "../package.json" with { type: "json" };

const { version } = manifest;
const args = process.argv.slice(2);

// Answered here, before anything heavy is loaded.
if (args.length === 1 && args[0] === "--version") process.stdout.write(`${version}\n`);
else {
  import("./cli/run.ts").then(async ({ run }) => {
    process.exitCode = await run(args, version);
  });
}
