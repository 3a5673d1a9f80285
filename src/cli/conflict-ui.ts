import type { ConflictUi, HunkChoice, HunkQuestion } from "../conflicts/contract.ts";
import type { Context } from "./context.ts";
import { excerpt } from "./views/excerpt.ts";

/** More than a pause shows, since an answer rests on it. */
const MOST_LINES = 200;
const IN_FILE = "which you see if you edit these lines or pause";
const IN_REPORT = "which a pause writes to ai-rebase/conflicts.txt under the git directory";

import { editInEditor } from "./editor.ts";
import { confirm, type MenuOption, select } from "./prompts.ts";
import { BLANK, block, heading, type Line, prose, type Style, styled } from "./text.ts";

function version(title: string, text: string, style: Style, where = IN_FILE): Line[] {
  return [
    prose(2, styled(style, title)),
    ...(text ? excerpt(2, text, styled(style, "| "), MOST_LINES, where) : [prose(4, styled("dim", "(no lines)"))]),
  ];
}

function questionView({ path, line, labels, ancestor, onto, replayed, proposal }: HunkQuestion): Line[] {
  return [
    ...heading(`Both sides changed ${path}:${line}`),
    ...version("Before either change", ancestor, "dim"),
    ...version(labels.onto, onto, "cyan"),
    ...version(labels.replayed, replayed, "yellow"),
    ...(proposal ? version(`Proposal: ${proposal.how}`, proposal.text, "green", IN_REPORT) : []),
  ];
}

const PAUSE = "Pause, and resolve it with your own tools";

export function conflictUi({ terminal, session }: Context): ConflictUi {
  return {
    askHunk(question) {
      terminal.aside(questionView(question));
      // Pausing comes first, so that a stray Enter never picks a side.
      const choices: MenuOption<HunkChoice>[] = [
        { label: PAUSE, value: "pause" },
        ...(question.proposal ? [{ label: "Yes, take the proposal", value: "proposal" } as const] : []),
        { label: `Keep ${question.labels.onto}`, value: "onto" },
        { label: `Keep ${question.labels.replayed}`, value: "replayed" },
        { label: "Edit these lines", value: "edit" },
      ];
      return select("Which version should stay?", choices);
    },
    askFile(problem, options) {
      terminal.aside([BLANK, prose(0, `${problem}.`)]);
      const choices = options.map((label, value) => ({ label, value }));
      return select<number | undefined>("What should happen to it?", [{ label: PAUSE, value: undefined }, ...choices]);
    },
    confirmCommand(path, command) {
      terminal.aside([
        BLANK,
        prose(0, `${path} is generated. Starting from the base's version, this rebuilds it:`),
        ...block(2, command, "keep"),
      ]);
      return confirm("Run it?", { byDefault: false });
    },
    edit: (fileName, content) => editInEditor(session, fileName, content),
  };
}
