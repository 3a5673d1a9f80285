import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { childEnvironment } from "../runtime/child-environment.ts";
import { Failure, refusal } from "../runtime/failure.ts";
import { interruptSignal } from "../runtime/interrupt.ts";
import type { Session } from "../store/session.ts";
import type { Context } from "./context.ts";
import { confirm } from "./prompts.ts";

/** Opens content in the editor that git would use, and gives what was saved. */
export async function editInEditor(
  { repo, tempDir }: Session,
  fileName: string,
  content: string | Buffer,
): Promise<Buffer> {
  const chosen = await repo.git.attempt(["var", "GIT_EDITOR"], { env: { GIT_EDITOR: process.env.GIT_EDITOR } });
  const editor = chosen.stdout.toString().trim();
  const setOne = "Choose one with `git config --global core.editor nano`, or use --save-plan and --plan.";
  if (editor === "") throw refusal("No editor is set.", setOne);
  const file = join(mkdtempSync(join(tempDir, "edit-")), fileName);
  writeFileSync(file, content);
  const { execa } = await import("execa");
  const { exitCode } = await execa("sh", ["-c", `${editor} "$@"`, "editor", file], {
    cwd: repo.workTree,
    env: childEnvironment(),
    extendEnv: false,
    // Standard output may be a pipe that is kept for results.
    stdio: ["inherit", process.stderr, "inherit"],
    reject: false,
    cancelSignal: interruptSignal(),
    forceKillAfterDelay: 500,
  });
  interruptSignal().throwIfAborted();
  if (exitCode !== 0) throw refusal(`The editor (${editor}) did not finish properly.`, setOne);
  return readFileSync(file);
}

/** Lets the user edit a plan. A mistake reopens the editor on what they wrote, so that no typing is lost. */
export async function editUntilValid<T>(
  { session, terminal }: Context,
  text: string,
  read: (content: Buffer) => T | Promise<T>,
): Promise<T> {
  let content: string | Buffer = text;
  for (;;) {
    content = await editInEditor(session, "plan.txt", content);
    try {
      return await read(content);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      terminal.warn(error.message);
      if (!(await confirm("Edit it again?", { byDefault: true }))) throw error;
    }
  }
}
