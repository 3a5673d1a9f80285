// Draws a plan that is being edited, and turns keys into changes to it.

import { setImmediate } from "node:timers/promises";
import { escapeText } from "../../runtime/escape.ts";
import type { Leaving, Notice } from "../../workflows/edit/edit.ts";
import type { PlanEditor } from "../../workflows/edit/plan-editor.ts";
import type { Context } from "../context.ts";
import { editMessage, editUntilValid } from "../editor.ts";
import { wantsColour } from "../terminal.ts";
import { pressInRefused, pressInSubject, pressInTarget, preview, tryOffer } from "./actions.ts";
import { frameOf, paneHeight } from "./frame.ts";
import { FullScreen } from "./full-screen.ts";
import { pressInHunks } from "./hunk-keys.ts";
import type { Key } from "./keys.ts";
import { type Outside, pressInSeries } from "./series-keys.ts";
import { ScreenState } from "./state.ts";

const PAGES: Record<string, number> = {
  pagedown: 1,
  pageup: -1,
  "ctrl-d": 0.5,
  "ctrl-u": -0.5,
  "ctrl-f": 1,
  "ctrl-b": -1,
};

/** So that a screen which is opened again, after a no, is as it was left. */
const states = new WeakMap<PlanEditor, ScreenState>();

async function press(state: ScreenState, outside: Outside, key: Key, page: number): Promise<Leaving | undefined> {
  const { mode } = state;
  const pages = PAGES[key.name];
  state.notice = undefined;
  if (mode.name === "subject" && !key.name.startsWith("page")) await pressInSubject(state, mode, key);
  else if (mode.name === "help") state.mode = mode.back;
  else if (key.name === "?") state.mode = { name: "help", back: mode };
  else if (pages) {
    state.diffTop += Math.round(pages * page);
    state.followsCursor = false;
  } else if (mode.name === "refused")
    return pressInRefused(state, mode, key) ? undefined : press(state, outside, key, page);
  else if (mode.name === "target") await pressInTarget(state, mode, key);
  else if (mode.name === "hunks") await pressInHunks(state, mode, key);
  else return pressInSeries(state, outside, key);
  return undefined;
}

async function answerKeys(state: ScreenState, screen: FullScreen, outside: Outside): Promise<Leaving> {
  const { editor } = state;
  for (let afresh = true; ; ) {
    editor.checker.checkSoon(editor.solved);
    if (afresh || !screen.hasKeysWaiting) screen.draw({ afresh });
    if (state.mode.name === "target" && !state.mode.preview && !screen.hasKeysWaiting) {
      await screen.whileWorking(preview(state, state.mode));
      screen.draw();
    }
    while (state.mode.name === "series" && !screen.hasKeysWaiting && (await tryOffer(state, paneHeight(screen.size)))) {
      screen.draw();
      // So that a key which has come meanwhile is read.
      await setImmediate();
    }
    const key = await screen.nextKey();
    afresh = key.name === "resize" || key.name === "ctrl-l";
    // Once the keys have paused, so that even a killed run has lost little.
    if (key.name === "checked") editor.keep();
    else if (!afresh) {
      const leaving = await screen.whileWorking(press(state, outside, key, paneHeight(screen.size) - 1));
      if (leaving) return leaving;
    }
  }
}

export async function showScreen(context: Context, editor: PlanEditor, notice: Notice | undefined): Promise<Leaving> {
  const isFirst = !states.has(editor);
  const state = states.get(editor) ?? new ScreenState(editor);
  states.set(editor, state);
  state.notice = notice;
  const colour = wantsColour(process.stderr);
  const screen = new FullScreen((size) => frameOf(state, size, colour));
  if (isFirst && editor.rows.length > paneHeight(screen.size)) editor.switchBrevity();
  const outside: Outside = {
    lend: (work) => screen.lend(work),
    writeMessage: (message, diff) => editMessage(context.session, message, escapeText(diff.join("\n"))),
    editText: (text, read) => editUntilValid(context, text, read),
  };
  editor.checker.onChecked = () => screen.push({ name: "checked", text: "" });
  screen.enter();
  try {
    return await answerKeys(state, screen, outside);
  } finally {
    screen.leave();
    const stopping = editor.checker.stop();
    try {
      editor.keep();
    } finally {
      await stopping;
    }
  }
}
