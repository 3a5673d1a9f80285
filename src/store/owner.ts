// A run without the lock puts its own mark in the names of its temporary files, so that no other run clears them.

import { shortHashOf } from "../runtime/digest.ts";
import { isRunning, processSpace } from "./lock.ts";

const MARK = /reader-([0-9a-f]{8})-(\d+)/;

/** A process of another machine or container cannot be asked whether it lives. */
const LONGEST_RUN_MS = 24 * 60 * 60 * 1000;

let mark: string | undefined;

function spaceDigest(): string {
  return shortHashOf(processSpace()).slice(-8);
}

export function becomeReader(): void {
  mark = `reader-${spaceDigest()}-${process.pid}`;
}

/** Undefined in a run that holds the lock. */
export function readersMark(): string | undefined {
  return mark;
}

/** Whether the file bears the mark of a run that may still be going. */
export function isOfLiveReader(name: string, modifiedMs: number): boolean {
  const [, space, pid] = MARK.exec(name) ?? [];
  if (space === undefined) return false;
  return space === spaceDigest() ? isRunning(Number(pid)) : Date.now() - modifiedMs < LONGEST_RUN_MS;
}

/** Whether what bears `name` was left by a dead run, as seen by the run that has `tag`. */
export function isLeftover(tag: string, name: string, modifiedMs: number): boolean {
  const unmarked = (text: string) => text.replace(new RegExp(`${MARK.source}-`), "");
  if (!unmarked(name).startsWith(unmarked(tag))) return false;
  // Only the holder of the lock knows that there is no other holder.
  return MARK.test(name) ? !isOfLiveReader(name, modifiedMs) : !MARK.test(tag);
}
