import { accessSync, constants, existsSync } from "node:fs";
import { dirname } from "node:path";

/** Git reports any of these as a ref that it "cannot lock". SSH's "Permission denied (publickey)" is none of them. */
const OFF_LIMITS =
  /: (Permission denied|Read-only file system|Operation not permitted)$|insufficient permission|unable to create directory for/m;
const DISK_FULL = /No space left on device|Disk quota exceeded/;

/** For a git that speaks another language: the lock file that it names is in a folder that we may not write to. */
function namesForbiddenLock(output: string): boolean {
  const lock = /(?:^|[\s'"«„“])(\/[^\n'"]{1,4096}\.lock)\b/.exec(output)?.[1];
  if (lock === undefined || existsSync(lock) || !existsSync(dirname(lock))) return false;
  try {
    accessSync(dirname(lock), constants.W_OK);
    return false;
  } catch {
    return true;
  }
}

/** The next step after git has failed with this output. */
export function hintFor(output: string): string {
  if (DISK_FULL.test(output)) return "Free some space, then run the command again.";
  if (OFF_LIMITS.test(output) || namesForbiddenLock(output))
    return "Check the owner and permissions of what git names, and that its file system is writable. Then try again.";
  // A reftable does not say which.
  if (/reftable: .*I\/O error/.test(output))
    return "Check that you may write to .git/reftable, and that its disk has space. Then try again.";
  return /\.lock\b|cannot lock ref/.test(output) && !/ but expected | exists; cannot create /.test(output)
    ? "Wait for the other git process to end, or delete the lock file if none is running. Then try again."
    : "Fix what git reports above, then run the command again.";
}
