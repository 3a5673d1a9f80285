// A secret that one commit adds and a later one removes: the diff of a review hides it, but a push publishes it.

import type { Git } from "../git/git.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { findByPatterns, findLikelySecrets, REDACTED } from "../model/secrets.ts";
import { groupBy, unique } from "../runtime/collections.ts";
import { shortId } from "../runtime/words.ts";
import type { ChangedText } from "./changes.ts";
import type { Problem } from "./contract.ts";
import type { Hints } from "./hints.ts";

/** The marks by which issuers make their keys easy to find. */
const ISSUED =
  /^(-----BEGIN [A-Z ]*PRIVATE KEY|(AKIA|ASIA)[A-Z0-9]{16}|AIza|ya29\.|(gh[pousr]_|github_pat_|glpat-|xox[a-z]-)[\w-]{20})/;
/** Without one of these, or a find by our own patterns, the scanner is not worth loading. */
const WORTH_SCANNING =
  /PRIVATE KEY|:\/\/[^\s/]*:[^\s@]+@|(pass|pwd|secret|token|credential|key)[\w-]{0,40}\W{0,24}[:=>]\W{0,24}[^\s(]{8}|(AKIA|ASIA)[A-Z0-9]{16}|gh[pousr]_\w{20}|(?<![\w+/-])(?=[\w+/-]{0,99}\d)[\w+/-]{20}/i;
const CODE = /[\s()[\]{}<>\\]|^[$%@&*:./~]|^[a-z_]\w*((\.|::|->)[a-z_]+\d{0,3})+$|^\w+:\/\/[^@]*$|^[\^v=]?\d+\.\d/i;
const PLACEHOLDER = /example|sample|dummy|fake|placeholder|change_?-?me|your[_-]|redacted|(^|[\W_])test|x{5}|\*{3}/i;
/** Words joined as in a name, such as `oauth2_token` or `utf8Encoder`. */
const NAME =
  /^[a-z]+\d{0,3}([_-]+[a-z]+\d{0,3}|[_-]\d{1,3})+$|^[A-Z]+\d{0,3}(_[A-Z]+\d{0,3})+$|^[A-Z]?[a-z]+\d{0,3}([A-Z][a-z]{2,}\d{0,3})+$/;
const SHORTEST = 8;

/** The scanner was made for prompts, where hiding too much does no harm. Stopping a push takes more certainty. */
function isCredential(value: string, line: string): boolean {
  if (ISSUED.test(value)) return !/x{10}/i.test(value);
  // Alone on its line, it may as well be a checksum or part of a certificate.
  if (/^[A-Za-z0-9+/=]+$/.test(value) && value === line.trim()) return false;
  if (value.length < SHORTEST || CODE.test(value) || PLACEHOLDER.test(value) || NAME.test(value)) return false;
  return /[a-z]/i.test(value) && (/[\d!#%^]/.test(value) || /^[a-z]{20,}$/i.test(value));
}

/** The secrets in a text, each as the longest of its lines. */
async function credentialsIn(text: string): Promise<string[]> {
  if (!WORTH_SCANNING.test(text) && findByPatterns(text).length === 0) return [];
  const values = (await findLikelySecrets(text)).flatMap(([start, end]) => {
    const value = text.slice(start, end);
    const line = text.slice(text.lastIndexOf("\n", start) + 1).split("\n", 1)[0] ?? "";
    if (!isCredential(value, line)) return [];
    // The first line of a private key is the same for all of them.
    return value.startsWith("-----") ? (/[A-Za-z0-9+/]{20,}/.exec(value)?.[0] ?? []) : value;
  });
  return unique(values);
}

/** Whether a commit has the value in any of these files. It goes through standard input, out of sight of `ps`. */
async function holds(git: Git, commit: string, value: string, paths: readonly string[]): Promise<boolean> {
  const args = ["--literal-pathspecs", "grep", "--quiet", "--fixed-strings", "-f", "-", commit, "--", ...paths];
  return paths.length > 0 && (await git.query(args, { input: `${value}\n` })) !== undefined;
}

export async function findBuriedSecrets(
  git: Git,
  lines: BranchHunks,
  changes: readonly ChangedText[],
  hints: Hints,
): Promise<{ problems: Problem[]; values: string[] }> {
  const removals = groupBy(
    changes.flatMap(({ removed, position }) => removed.map((line) => ({ text: line.trim(), position }))),
    ({ text }) => text,
  );
  const tip = lines.commits.at(-1)?.id ?? "";
  const found = { problems: [] as Problem[], values: [] as string[] };
  for (const { position, path, added } of changes) {
    const isRemoved = (line: string) => (removals.get(line.trim())?.at(-1)?.position ?? 0) > position;
    // A private key that is replaced keeps its first line, by which it is known.
    const passing = added.filter((line) => isRemoved(line) || line.includes("PRIVATE KEY"));
    const buried: string[] = [];
    for (const value of passing.some(isRemoved) ? await credentialsIn(passing.join("\n")) : []) {
      found.values.push(value);
      const has = (line: string) => line.includes(value);
      const earlier = changes.filter((other) => other.position <= position);
      // It was upstream's already, or an earlier commit is to blame.
      if (earlier.some(({ removed }) => removed.some(has))) continue;
      const places = changes.filter((other) => other.added.some(has) || other.oldPath !== other.path);
      if (!(await holds(git, tip, value, unique(places.map((other) => other.path))))) buried.push(value);
    }
    if (buried.length === 0) continue;
    const isSecret = (line: string) => buried.some((value) => line.includes(value));
    const removers = changes.filter((other) => other.position > position && other.removed.some(isSecret));
    const texts = new Set(removers.flatMap(({ removed }) => removed.filter(isSecret).map((line) => line.trim())));
    const positions = unique(removers.map((remover) => remover.position));
    const last = positions.at(-1);
    if (last === undefined) continue;
    found.problems.push({
      kind: "secret",
      commit: lines.commitAt(position).id,
      file: path,
      message: `It adds a secret to ${path}. ${shortId(lines.commitAt(last).id)} removes it, but history still has it.`,
      hint: `${await hints.erase(position, positions, texts)} If it was ever pushed, revoke it.`,
    });
  }
  return found;
}

/** Text with the known secrets blanked out, and any other that it seems to hold. */
export async function conceal(text: string, known: readonly string[]): Promise<string> {
  const values = [...known, ...(await credentialsIn(text))].sort((a, b) => b.length - a.length);
  return values.reduce((rest, value) => rest.replaceAll(value, REDACTED), text);
}
