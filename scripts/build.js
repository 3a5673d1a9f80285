// Bundles src/ into dist/. Lazy imports become chunks, so a run loads only what it uses.
import { chmodSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const project = fileURLToPath(new URL("..", import.meta.url));
process.chdir(project);
rmSync("dist", { recursive: true, force: true });
await build({
  absWorkingDir: project,
  entryPoints: ["src/main.ts"],
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  minifyWhitespace: true,
  minifySyntax: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: ["dockerode"],
  // Bundled CommonJS packages still call require() for Node's own modules.
  banner: { js: 'import{createRequire as makeRequire}from"node:module";const require=makeRequire(import.meta.url);' },
  logLevel: "warning",
});
chmodSync("dist/main.js", 0o755);
