import { labelledValues, type ValueSpan } from "./labelled-values.ts";
import { BLOCKS, PATTERNS } from "./secret-patterns.ts";

export const REDACTED = "[REDACTED]";

/** Says where the secret is kept, as `$DB_PASSWORD` and `{{ vault.password }}` do. */
const REFERENCE = /^(?:\$[A-Z_]+|\$[a-z_]+|[$#]?\{[\w.]+\}|\$?\{\{[\w. -]+\}\}|\$\([\w ./-]+\)|%[A-Z_]+%|)$/;

function matchesOf(patterns: readonly RegExp[], text: string): ValueSpan[] {
  return patterns
    .flatMap((pattern) => [...text.matchAll(pattern)].map(({ indices }) => indices?.findLast(Boolean)))
    .filter((span): span is [number, number] => span !== undefined && !REFERENCE.test(text.slice(...span)));
}

export function findBlockSecrets(text: string): ValueSpan[] {
  return matchesOf(BLOCKS, text);
}

export function findByPatterns(text: string): ValueSpan[] {
  return matchesOf(PATTERNS, text);
}

/** All but secretlint's rules, which take a while to load. */
export function findByOwnRules(text: string): ValueSpan[] {
  return [...findByPatterns(text), ...labelledValues(text)];
}

/** Secrets known by their shape or their place. A checksum that is only near a label is not among them. */
export async function findLikelySecrets(text: string): Promise<ValueSpan[]> {
  const { lintSource } = await import("@secretlint/core");
  const { creator: recommendedRules } = await import("@secretlint/secretlint-rule-preset-recommend");
  // Secretlint's own profiler keeps every mark and searches them all at each, so many scans take quadratic time.
  const { secretLintProfiler } = await import("@secretlint/profiler");
  secretLintProfiler.mark = () => {};
  // The scanned text must not be able to switch the scanner off. The length stays the same.
  const content = text.replace(/secretlint-disable/gi, (comment) => "x".repeat(comment.length));
  const { messages } = await lintSource({
    source: { content, filePath: "prompt.txt", ext: ".txt", contentType: "text" },
    options: { config: { rules: [{ id: recommendedRules.meta.id, rule: recommendedRules }] }, noPhysicFilePath: true },
  });
  // Only the positions are used, since secretlint's own wording can quote the secret.
  return [...messages.map(({ range }): ValueSpan => [range[0], range[1]]), ...findByPatterns(text)];
}

export async function findSecrets(text: string): Promise<ValueSpan[]> {
  return [...(await findLikelySecrets(text)), ...labelledValues(text)];
}

/** Every line stays a line of its own, so that the result can be matched with its source. */
export function redact(source: string, spans: readonly ValueSpan[]): string {
  let redacted = "";
  let position = 0;
  for (const [start, end] of spans.toSorted((a, b) => a[0] - b[0])) {
    if (start >= position) redacted += source.slice(position, start) + REDACTED;
    redacted += `\n${REDACTED}`.repeat(source.slice(Math.max(start, position), end).split("\n").length - 1);
    position = Math.max(position, end);
  }
  return redacted + source.slice(position);
}
