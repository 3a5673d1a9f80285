import { refusal } from "../../runtime/failure.ts";
import type { Context, ExitCode } from "../context.ts";
import { tidyCommand } from "./tidy.ts";

export async function editCommand(context: Context): Promise<ExitCode> {
  if (!context.terminal.interactive)
    throw refusal(
      "`ai-rebase edit` needs a terminal.",
      "In a script, give each change with -e: `ai-rebase -e 'FIXUP: HEAD INTO HEAD~1' --yes`.",
    );
  return tidyCommand(context);
}
