// A prompt that is a state, a picture of it, and what each key does to it.
import { interruptSignal } from "../../runtime/interrupt.ts";
import { orInterrupted } from "../prompts.ts";
import { wantsColour } from "../terminal.ts";
import { type Line, render } from "../text.ts";

const HIDE_CURSOR = "\x1b[?25l";

export type KeyStep<State, Answer> = { state: State } | { answer: Answer } | undefined;

export interface Widget<State, Answer> {
  start: State;
  draw(state: State): Line[];
  /** `key` is Node's name for it, such as "up", "return" or "d". */
  press(key: string, state: State): KeyStep<State, Answer>;
}

export function screenRows(): number {
  return process.stderr.rows || 24;
}

/** It leaves nothing on the screen. */
export async function runWidget<State, Answer>({ start, draw, press }: Widget<State, Answer>): Promise<Answer> {
  const { createPrompt, useKeypress, useRef, useState } = await import("@inquirer/core");
  const prompt = createPrompt<Answer, object>((_, done) => {
    const [{ state }, show] = useState({ state: start });
    const latest = useRef(start);
    useKeypress(({ name }, input) => {
      input.clearLine(0);
      const step = press(name === "enter" ? "return" : name, latest.current);
      if (step && "answer" in step) done(step.answer);
      else if (step) {
        latest.current = step.state;
        show(step);
      }
    });
    return render(draw(state), { colour: wantsColour(process.stderr) }).replace(/\n$/, "") + HIDE_CURSOR;
  });
  return orInterrupted(prompt({}, { output: process.stderr, signal: interruptSignal(), clearPromptOnDone: true }));
}
