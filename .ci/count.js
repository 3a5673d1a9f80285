// Prints the closing line. Takes the number of other checks that failed, then each suite's exit code and JSON report.
import { existsSync, readFileSync } from "node:fs";

const [otherFailures, ...suites] = process.argv.slice(2);
let [passed, failed, skipped] = [0, Number(otherFailures), 0];
while (suites.length > 0) {
  const [status, file] = suites.splice(0, 2);
  const report = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
  passed += report?.numPassedTests ?? 0;
  skipped += report?.numPendingTests ?? 0;
  // A suite can fail without any one test failing, as when a file does not load.
  failed += report?.numFailedTests || Number(status !== "0" || !report);
}
console.log(`${passed} passed, ${failed} failed${skipped ? `, ${skipped} skipped` : ""}`);
process.exitCode = Math.sign(failed);
