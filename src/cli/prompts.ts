import { escapeLine } from "../runtime/escape.ts";
import { interruption, required } from "../runtime/failure.ts";
import { interrupt, interruptSignal } from "../runtime/interrupt.ts";
import { clip, widthOfStream } from "./text.ts";

/** The columns that a prompt's cursor and check box take. */
const MARGIN = 6;

const fitted = (text: string) => clip(text, widthOfStream(process.stderr) - MARGIN);

export interface MenuOption<T> {
  label: string;
  value: T;
}

type PromptQuestion = { message: string } & (
  | { type: "confirm"; default: boolean }
  | { type: "input"; default?: string; prefill?: "editable" }
  | { type: "select"; choices: { name: string; value: number }[] }
  | { type: "checkbox"; choices: { name: string; short: string; value: number; checked: boolean }[] }
);

/** Ctrl-C at a prompt interrupts the whole run. */
export async function orInterrupted<T>(answer: Promise<T>): Promise<T> {
  try {
    return await answer;
  } catch (error) {
    if (!(error instanceof Error && /^(Exit|Abort)PromptError$/.test(error.name))) throw error;
    interrupt();
    throw interruption();
  }
}

async function ask(question: PromptQuestion): Promise<unknown> {
  const { default: inquirer } = await import("inquirer");
  const prompt = inquirer.createPromptModule({ output: process.stderr, signal: interruptSignal() });
  const asked = prompt<{ answer: unknown }>([{ ...question, name: "answer", message: fitted(question.message) }]);
  return (await orInterrupted(asked)).answer;
}

/** `start` is there to be edited. */
export async function askText(message: string, start: string): Promise<string> {
  return String(
    await ask({ type: "input", message, ...(start && { default: escapeLine(start), prefill: "editable" }) }),
  );
}

export async function confirm(message: string, { byDefault }: { byDefault: boolean }): Promise<boolean> {
  return (await ask({ type: "confirm", message, default: byDefault })) === true;
}

function numbered<T>(choices: readonly MenuOption<T>[]): { name: string; value: number }[] {
  return choices.map(({ label }, value) => ({ name: fitted(label), value }));
}

/** The first choice is the default. Typing a label's first letter jumps to it. */
export async function select<T>(message: string, choices: readonly MenuOption<T>[]): Promise<T> {
  return required(choices[Number(await ask({ type: "select", message, choices: numbered(choices) }))], "the choice")
    .value;
}

export async function selectSome<T>(
  message: string,
  choices: readonly MenuOption<T>[],
  { checked }: { checked: boolean },
): Promise<T[]> {
  const items = numbered(choices).map((item) => ({ ...item, short: item.name.split(" ", 1)[0] ?? "", checked }));
  const chosen = await ask({ type: "checkbox", message, choices: items });
  return choices.filter((_, index) => Array.isArray(chosen) && chosen.includes(index)).map(({ value }) => value);
}
