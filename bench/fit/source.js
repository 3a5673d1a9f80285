// Lets a script use the product's own code, which Node 20 cannot run as TypeScript.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

/** All the exports of these files of src/, from one bundle: `await importSource("git/git.ts", "git/commits.ts")`. */
export async function importSource(...files) {
  const folder = mkdtempSync(join(tmpdir(), "ai-rebase-fit-"));
  const outfile = join(folder, "source.mjs");
  try {
    await build({
      stdin: {
        contents: files.map((file) => `export * from ${JSON.stringify(`./${file}`)};`).join("\n"),
        resolveDir: fileURLToPath(new URL("../../src", import.meta.url)),
      },
      outfile,
      bundle: true,
      format: "esm",
      platform: "node",
      logLevel: "warning",
      alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
      external: ["dockerode", "@vscode/tree-sitter-wasm"],
      // Packages that stay outside are found from here, and not from the temporary folder.
      define: { "import.meta.url": JSON.stringify(import.meta.url) },
      banner: {
        js: `import{createRequire as makeRequire}from"node:module";const require=makeRequire(${JSON.stringify(import.meta.url)});`,
      },
    });
    return await import(pathToFileURL(outfile));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
