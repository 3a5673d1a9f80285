import { isUtf8 } from "node:buffer";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cleanMessage } from "../messages/message.ts";
import { PlanFaults } from "../plan/read-written.ts";
import { childEnvironment } from "../runtime/child-environment.ts";
import { decodeSavedFile } from "../runtime/decode.ts";
import { escapeLine } from "../runtime/escape.ts";
import { Failure, refusal } from "../runtime/failure.ts";
import { interruptSignal } from "../runtime/interrupt.ts";
import type { Session } from "../store/session.ts";
import type { Context } from "./context.ts";
import { confirm } from "./prompts.ts";

const SCISSORS = "# ------------------------ >8 ------------------------";

/** Whether a plan can be edited on the screen, and not only as text. */
export function hasFullScreen(): boolean {
  return process.env.TERM !== "dumb";
}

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

const ERROR_MARK = "# ERROR: ";

/** Puts each error above the line that it is about, in place of those of the last try. */
function withErrors(content: Buffer, failure: Failure): Buffer {
  // Saved in some other encoding, it would not survive being read as UTF-8.
  if (!isUtf8(content) || content.includes(0)) return content;
  const errors = failure instanceof PlanFaults ? failure.faults : [{ line: 1, reason: failure.message }];
  const lines = content
    .toString()
    .split("\n")
    .flatMap((text, index) => [
      ...errors.filter(({ line = 1 }) => line === index + 1).map(({ reason }) => ERROR_MARK + escapeLine(reason)),
      ...(text.startsWith(ERROR_MARK) ? [] : [text]),
    ]);
  return Buffer.from(lines.join("\n"));
}

/** `inView` is shown below the message. Gives "" if the user empties it. */
export async function editMessage(session: Session, message: string, inView: string): Promise<string> {
  const below = `${SCISSORS}\n# Write the message above this line. An empty one leaves the commit as it is.\n\n${inView}`;
  const { text } = decodeSavedFile(await editInEditor(session, "COMMIT_EDITMSG", `${message}\n${below}`));
  return cleanMessage(text.split(SCISSORS, 1).join(""));
}

/** Lets the user edit a plan. A mistake reopens the editor on what they wrote, so that no typing is lost. */
export async function editUntilValid<T>(
  { session, terminal }: Context,
  text: string | Buffer,
  read: (content: Buffer) => T | Promise<T>,
): Promise<T> {
  let content = text;
  for (;;) {
    const saved = await editInEditor(session, "plan.txt", content);
    content = saved;
    try {
      return await read(saved);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      terminal.warn(error.message);
      content = withErrors(content, error);
      if (!(await confirm("Edit it again?", { byDefault: true }))) throw error;
    }
  }
}
