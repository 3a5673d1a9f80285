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

/** For work that never has to finish, even as a part of some that must. */
export function throwIfInterrupted(): void {
  controller.signal.throwIfAborted();
}

/** Calls `listener` on Ctrl-C, or now if that has come, also inside `uninterrupted`. Gives the way to stop listening. */
export function onInterrupt(listener: () => void): () => void {
  if (controller.signal.aborted) listener();
  else controller.signal.addEventListener("abort", listener);
  return () => controller.signal.removeEventListener("abort", listener);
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
