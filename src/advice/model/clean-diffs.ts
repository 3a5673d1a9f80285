import type { FileDiff } from "../../git/diff-parser.ts";
import type { Git } from "../../git/git.ts";
import { type CleanText, prefixed, type SecretLines } from "../../model/clean-text.ts";
import type { Redactor } from "../../model/redactor.ts";

function cleanLine(line: string, secrets: SecretLines): CleanText {
  const [, position, heading = ""] = /^(@@ [^@]+ @@) ?(.*)$/s.exec(line) ?? [];
  if (!position) return prefixed(line.charAt(0), secrets.excerpt(line.slice(1)));
  const opening = secrets.opening(heading);
  return prefixed(opening ? `${position} ` : position, opening);
}

/**
 * A diff is an excerpt: git cuts its hunk headers, and a hunk can start inside a secret. So its lines are redacted
 * by what the whole files show. A diff whose files are too large for that is left out.
 */
export async function cleanDiffs(
  git: Git,
  redactor: Redactor,
  diffs: readonly FileDiff[],
): Promise<Map<FileDiff, CleanText[]>> {
  const secretsIn = await redactor.scan(
    git,
    diffs.flatMap((diff) => diff.blobs),
  );
  const cleaned = new Map<FileDiff, CleanText[]>();
  for (const diff of diffs) {
    const secrets = secretsIn(diff.blobs);
    if (secrets)
      cleaned.set(
        diff,
        diff.lines.map((line) => cleanLine(line, secrets)),
      );
  }
  return cleaned;
}
