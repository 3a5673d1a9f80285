import { escapeLine } from "../../runtime/escape.ts";
import { commandLine, listOf, shortId } from "../../runtime/words.ts";
import type { ManualSplit, ManualSteps } from "../../workflows/tidy/manual-steps.ts";
import { BLANK, block, heading, type Line, prose, styled } from "../text.ts";

function splitLines({ commit, shares, keepsRest }: ManualSplit): Line[] {
  const id = commit.id.slice(0, 12);
  const commands = [
    "git reset -N HEAD^",
    ...shares.flatMap(({ files, places, command }) => [
      `${commandLine("git", "add", "-p", "--", ...files)}  # take ${escapeLine(listOf(places, 8))}`,
      command,
    ]),
    ...(keepsRest ? [`git commit -a -C ${id}`] : []),
    "git rebase --continue",
  ];
  return [
    BLANK,
    prose(0, `When git stops at ${shortId(id)}, split it:`),
    BLANK,
    ...block(0, commands.join("\n"), "keep"),
  ];
}

export function manualView({ backup, rebase, todo, messages, splits, autosquash }: ManualSteps): Line[] {
  const ordinal = (index: number) => `Message ${index + 1} of ${messages.length}, for `;
  return [
    ...heading("To do this by hand"),
    prose(0, "1. Make a backup, and start the rebase:"),
    BLANK,
    ...block(0, `${backup}\n${rebase}`, "keep"),
    BLANK,
    prose(0, "2. Replace the whole todo list with:"),
    BLANK,
    ...block(0, todo.join("\n"), "keep"),
    ...(messages.length > 0
      ? [BLANK, prose(0, "3. Each time the editor opens, replace all its text with the next message.")]
      : []),
    ...messages.flatMap(({ commit, message }, index) => [
      BLANK,
      prose(0, styled("dim", `--- ${ordinal(index)}${shortId(commit.id)} ---`)),
      ...block(0, message, "keep"),
      prose(0, styled("dim", "--- end ---")),
    ]),
    ...splits.flatMap(splitLines),
    ...(splits.length > 0 ? [BLANK, prose(0, "Then fold those in:"), BLANK, ...block(0, autosquash, "keep")] : []),
    BLANK,
    prose(0, "Git may stop on neighbouring lines that ai-rebase moves without a conflict."),
  ];
}
