// Bundles src/ into dist/program.js, which dist/main.js starts. It is one CommonJS file, because Node's module loader
// would otherwise take a tenth of a tidy's time. A package that is imported with import() is large and seldom needed,
// and goes to dist/packages/.

import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";
import { manualPage } from "./manual-page.js";

const project = fileURLToPath(new URL("..", import.meta.url));
process.chdir(project);
const options = {
  absWorkingDir: project,
  bundle: true,
  // The main entry of jsonc-parser loads its parts in a way that cannot be bundled.
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  minifyWhitespace: true,
  minifySyntax: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
  metafile: true,
};

const installed = JSON.parse(readFileSync("package.json", "utf8")).dependencies;
const lazyPackages = {};

function setAside({ kind, path }) {
  if (kind !== "dynamic-import") return undefined;
  if (path in installed) return { external: true };
  lazyPackages[path] = path;
  return { path: `./packages/${path}.mjs`, external: true };
}

/** Makes the bundle a function that main.js can call, and saves what V8 makes of it. */
function precompile(file, cacheFile) {
  // Code from a cache cannot use import() itself.
  const body = readFileSync(file, "utf8").replace(/\bimport\(("[^"]+")\)/g, "importModule($1)");
  // One other character would make V8 keep two bytes for each. They stand only in patterns, where an escape means the same.
  const ascii = body.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const source = `(function(module,require,__filename,__dirname,importModule){${ascii}\n})`;
  writeFileSync(file, source);
  writeFileSync(cacheFile, new Script(source).createCachedData());
}

/** Where that cannot run, as without git, the cold cache stays. It sees none of the builder's settings. */
function warmUp(file, cacheFile) {
  const folder = mkdtempSync(join(tmpdir(), "ai-rebase-build-"));
  const env = { PATH: process.env.PATH, HOME: folder, TMPDIR: folder, GIT_CONFIG_NOSYSTEM: "1" };
  const args = ["scripts/warm-cache.js", file, cacheFile].map((path) => join(project, path));
  mkdirSync(join(folder, "repo"));
  spawnSync(process.execPath, args, { cwd: join(folder, "repo"), env, stdio: "ignore", timeout: 60_000 });
  rmSync(folder, { recursive: true, force: true });
}

rmSync("dist", { recursive: true, force: true });
const program = await build({
  ...options,
  entryPoints: { main: "src/main.ts", program: "src/cli/run.ts", "text-worker": "src/conflicts/text/worker.ts" },
  outdir: "dist",
  format: "cjs",
  // yargs-parser hands this to createRequire, which takes a path too.
  define: { "import.meta.url": "__filename" },
  plugins: [{ name: "lazy-packages", setup: (plugin) => plugin.onResolve({ filter: /^[@\w][^:]*$/ }, setAside) }],
});
const packages = await build({
  ...options,
  entryPoints: lazyPackages,
  outdir: "dist/packages",
  outExtension: { ".js": ".mjs" },
  format: "esm",
  splitting: true,
  // Bundled CommonJS packages still call require() for Node's own modules.
  banner: { js: 'import{createRequire as makeRequire}from"node:module";const require=makeRequire(import.meta.url);' },
});
precompile("dist/program.js", "dist/program.v8");
writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
warmUp("dist/program.js", "dist/program.v8");
writeFileSync("dist/LICENSES.txt", licencesOf([program.metafile, packages.metafile]));
writeFileSync("dist/git-ai-rebase.1", await manualPage());
chmodSync("dist/main.js", 0o755);
