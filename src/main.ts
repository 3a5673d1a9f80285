#!/usr/bin/env node
// Starts the bundled program from the code that V8 compiled at build time, which saves a tenth of a small tidy.
// Another version of Node ignores that file, and compiles as usual.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import manifest from "../package.json" with { type: "json" };

type Program = typeof import("./cli/run.ts");

function loadProgram(): Program {
  const filename = join(__dirname, "program.js");
  const cachedData = readFileSync(join(__dirname, "program.v8"));
  const start = new Script(readFileSync(filename, "latin1"), { filename, cachedData }).runInThisContext();
  const loaded = { exports: {} as Program };
  start(loaded, require, filename, __dirname, (name: string) => import(name));
  return loaded.exports;
}

const { version } = manifest;
const args = process.argv.slice(2);

/** If that fails, the program tries again and says why. */
function printVersion(): boolean {
  try {
    writeFileSync(1, `${version}\n`);
    return true;
  } catch {
    return false;
  }
}

if (!(args.length === 1 && args[0] === "--version" && printVersion())) {
  loadProgram()
    .run(args, version)
    .then((code) => {
      process.exitCode = code;
    });
}
