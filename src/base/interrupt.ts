import { interruption } from "./failure.ts";

const controller = new AbortController();
const never = new AbortController().signal;
let shields = 0;

/** Asks all work under way to stop. */
export function interrupt(): void {
  controller.abort(interruption());
}

export function interruptSignal(): AbortSignal {
  return shields > 0 ? never : controller.signal;
}

/** Runs work that must finish even after Ctrl-C, such as putting things back. */
export async function uninterrupted<T>(work: () => Promise<T>): Promise<T> {
  shields++;
  try {
    return await work();
  } finally {
    shields--;
  }
}
