// Asks the author for a message, or a target, with the commit in view.

import { bodyOf, cleanMessage } from "../messages/message.ts";
import type { AuthorAnswer, AuthorQuestion } from "../pipeline/contract.ts";
import { count } from "../runtime/words.ts";
import { askTarget, commitDiff } from "./choose.ts";
import type { Context } from "./context.ts";
import { editMessage } from "./editor.ts";
import { askText } from "./prompts.ts";
import { BLANK, block, clipped, heading, type Line, prose, render, styled } from "./text.ts";
import { commitSpans } from "./views/commit.ts";
import { screenRows } from "./widgets/keys.ts";
import { menu } from "./widgets/menu.ts";
import { page } from "./widgets/pager.ts";

/** For the heading, the question and the answer. */
const OTHER_ROWS = 7;
const FEWEST_DIFF_ROWS = 6;
const WIP_PREFIX = /^\W*wip\b\W*(?=\w+ \w)/i;

function messagesOf({ entry: { commit, original, folded } }: AuthorQuestion): Line[] {
  const body = (message: string, indent: number) =>
    bodyOf(message) ? block(indent, bodyOf(message), "clip").filter(({ spans }) => spans[1] !== "") : [];
  return [
    clipped(2, ...commitSpans({ ...commit, id: original.id })),
    ...body(commit.message, 10),
    ...folded.flatMap((each) => [clipped(4, styled("green", "+ "), ...commitSpans(each)), ...body(each.message, 14)]),
  ];
}

function firstOf(lines: readonly Line[], room: number): Line[] {
  const shown = lines.length > room ? lines.slice(0, room - 1) : lines;
  const rest = lines.length - shown.length;
  return [
    ...shown.map((line) => ({ ...line, overflow: "clip" as const })),
    ...(rest > 0 ? [prose(2, styled("dim", `and ${count(rest, "more line")}`))] : []),
  ];
}

/** The body stays. A subject that is only marked as unfinished is offered without the mark. */
async function writeSubject(message: string, isDraft: boolean): Promise<string> {
  const [old = ""] = message.split("\n", 1);
  const start = isDraft || WIP_PREFIX.test(old) ? old.replace(WIP_PREFIX, "") : "";
  const subject = (await askText("Subject:", start)).trim();
  return subject && cleanMessage(`${subject}\n\n${bodyOf(message)}`);
}

export async function askAuthor(context: Context, question: AuthorQuestion): Promise<AuthorAnswer> {
  const { workspace, entry, reason, targets, draft, left } = question;
  const commit = entry.original.id;
  const [messages, diff] = [messagesOf(question), await commitDiff(workspace, commit)];
  const room = screenRows() - OTHER_ROWS;
  const above = firstOf(messages, Math.max(2, room - FEWEST_DIFF_ROWS));
  context.terminal.aside([
    ...heading(`${left} to go. ${reason}`),
    ...above,
    BLANK,
    ...firstOf(diff, Math.max(2, room - above.length)),
  ]);
  const old = draft ?? entry.commit.message;
  for (;;) {
    const answer = await menu(context.terminal, "This commit:", [
      { label: "Write", value: "write" },
      ...(targets.length > 0 ? [{ label: "Fold", value: "fold" }] : []),
      { label: "Diff", value: "diff", isHarmless: true },
      { label: "Editor", value: "editor" },
      { label: "Skip", value: "skip" },
      { label: "Quit", value: "stop" },
    ]);
    if (answer === "skip" || answer === "stop") return answer;
    if (answer === "diff") await page([...messages, BLANK, ...diff]);
    else if (answer === "fold") {
      const into = await askTarget(targets, "None of these");
      if (into) return { kind: "fold", commit, into, reason: "your choice" };
    } else {
      const message = await (answer === "write"
        ? writeSubject(old, draft !== undefined)
        : editMessage(context.session, old, render([...messages, BLANK, ...diff], { fit: false })));
      if (message) return { kind: "reword", commit, message, reason: "written by you" };
    }
  }
}
