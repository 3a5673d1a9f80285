import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "../git/repository.ts";
import { refusal } from "../runtime/failure.ts";
import { storeDir } from "../store/stored-file.ts";

export const SYNC_STATE_FILE = "sync.json";
export const CHECKOUT_FILE = "checkout.json";

export function hasUnfinishedRun(repo: Repository): boolean {
  return [SYNC_STATE_FILE, CHECKOUT_FILE].some((name) => existsSync(join(storeDir(repo), name)));
}

export function refuseUnfinishedSync(repo: Repository): void {
  if (!existsSync(join(storeDir(repo), SYNC_STATE_FILE))) return;
  throw refusal(
    "A sync is in progress.",
    "Finish it with `ai-rebase sync --continue`, or put everything back with `ai-rebase sync --abort`.",
  );
}

/** A new run must not start on top of one that paused or was killed with the work tree in its hands. */
export function refuseUnfinishedRun(repo: Repository): void {
  refuseUnfinishedSync(repo);
  if (existsSync(join(storeDir(repo), CHECKOUT_FILE))) {
    throw refusal(
      "An earlier run was cut short, with your work tree in its hands.",
      "Run `ai-rebase undo` to go back, or `ai-rebase redo` to finish a redo.",
    );
  }
}
