import { accessSync, constants, existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { errorCode, refusal } from "../base/failure.ts";
import { LIMITS, megabytes } from "../base/limits.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
};

function explained<T>(problem: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const code = errorCode(error);
    if (code === undefined) throw error;
    throw refusal(`${problem}: ${CAUSES[code] ?? code}.`, "Check the path.");
  }
}

export function readPlanFile(name: string): { name: string; bytes: Buffer } {
  return explained(`The plan ${name} cannot be read`, () => {
    if (statSync(name).size > LIMITS.planBytes) {
      throw refusal(
        `${name} is over the limit of ${megabytes(LIMITS.planBytes)} for a plan.`,
        "Check that it is the right file.",
      );
    }
    return { name, bytes: readFileSync(name) };
  });
}

/** Checks the place now, before any work is done, and gives the function that writes there. */
export function planWriter(name: string): (text: string) => void {
  const problem = `The plan cannot be saved as ${name}`;
  explained(problem, () => accessSync(existsSync(name) ? name : dirname(name), constants.W_OK));
  if (existsSync(name) && statSync(name).isDirectory()) throw refusal(`${problem}: it is a folder.`, "Name a file.");
  return (text) => writeFileSync(name, text);
}
