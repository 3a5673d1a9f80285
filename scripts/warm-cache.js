// V8 compiles a function when it is first called, so a code cache is worth most after real work. This tidies and
// absorbs a throwaway branch with the built program, and then saves the cache over the cold one.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Script } from "node:vm";

const [filename, cacheFile] = process.argv.slice(2);
const git = (...args) => execFileSync("git", args, { stdio: "ignore" });

function stage(name, second) {
  writeFileSync(join(process.cwd(), name), `the first line of ${name}\n${second}\nthe last line\n`);
  git("add", name);
}

function commit(message, name, second) {
  stage(name, second);
  git("commit", "-qm", message);
}

git("init", "-q", "-b", "main");
git("config", "user.name", "Build");
git("config", "user.email", "build@example.invalid");
commit("Start the project", "base.txt", "base");
git("switch", "-qc", "topic");
commit("Add the parser", "parser.txt", "prase");
commit("Add the printer", "printer.txt", "pritn");
commit("fix typo", "parser.txt", "parse");

const script = new Script(readFileSync(filename, "utf8"), { filename });
const loaded = { exports: {} };
script.runInThisContext()(loaded, createRequire(filename), filename, dirname(filename), (name) => import(name));
const codes = [await loaded.exports.run(["main", "--yes", "--offline"], "")];
stage("printer.txt", "print");
codes.push(await loaded.exports.run(["absorb", "main", "--yes", "--offline"], ""));
if (codes.every((code) => code === 0)) writeFileSync(cacheFile, script.createCachedData());
