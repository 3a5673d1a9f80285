import { expect, test } from "vitest";
import { hintFor } from "../../src/git/hints.ts";

const LOCK = "fatal: cannot lock ref 'refs/heads/a': ";

test.each([
  [`${LOCK}Unable to create '/r/.git/refs/heads/a.lock': Permission denied`, /permissions/],
  [`${LOCK}Unable to create '/r/.git/refs/heads/a.lock': Read-only file system`, /writable/],
  [`${LOCK}unable to create directory for .git/refs/heads/a/b`, /permissions/],
  [`${LOCK}Unable to create '/r/.git/refs/heads/a.lock': No space left on device`, /Free some space/],
  [`${LOCK}Unable to create '/r/.git/refs/heads/a.lock': File exists.`, /other git process/],
  [`${LOCK}is at 1234 but expected 5678`, /Fix what git reports/],
  ["fatal: commit: reftable: transaction prepare: I/O error", /may write to .git\/reftable/],
  ["git@example.com: Permission denied (publickey).", /Fix what git reports/],
])("%s", (output, hint) => expect(hintFor(output)).toMatch(hint));
