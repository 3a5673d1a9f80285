// Builds on install. `npm install -g <git url>` runs this without the dev dependencies, so fetch them if needed.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/esbuild")) {
  execSync("npm ci --include=dev --ignore-scripts --global=false --prefix .", { stdio: ["ignore", 2, 2] });
}
await import("./build.js");
