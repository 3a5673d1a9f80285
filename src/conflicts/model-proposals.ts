import { isUtf8 } from "node:buffer";
import { readCommits } from "../git/commits.ts";
import { commitsTouching, followPaths } from "../git/diffs.ts";
import { listUnmerged } from "../git/staging.ts";
import type { SecretLines } from "../model/clean-text.ts";
import { estimateTokens, ModelError } from "../model/client.ts";
import { DATA_RULE, fence } from "../model/fence.ts";
import type { Model } from "../model/model.ts";
import { REDACTED } from "../model/secrets.ts";
import { escapeLine } from "../runtime/escape.ts";
import type { Reporter } from "../runtime/reporter.ts";
import type { Stop } from "./contract.ts";
import { type ConflictHunk, splitLines } from "./text/hunks.ts";
import type { Answer } from "./text/rules.ts";
import type { TextConflict } from "./text/text-conflict.ts";

const MESSAGES_SHOWN = 3;
const LONGEST_MESSAGE = 1500;

const INSTRUCTIONS = `You resolve git conflicts. For each conflict you get the lines before either change, each side's \
version of them, and the unchanged text around them. Write the lines that replace the conflict, so that what both sides \
set out to do still holds.

- Write only the replacement, with its indentation, and never the text around it or a conflict marker.
- Change nothing that neither side changed.
- Decline when the sides want incompatible things, such as two values for one setting, or when you would be guessing. \
A person then decides, which is better than a wrong answer.

${DATA_RULE}

Answer for each conflict, and with nothing else, either:
RESOLUTION: <number>
<the replacement lines>
END_RESOLUTION
or:
DECLINE: <number>`;

/** Replacement text by conflict number. A declined conflict has none. */
function parseResolutions(reply: string): Map<number, string> | string {
  const resolutions = new Map<number, string>();
  let open: { number: number; lines: string[] } | undefined;
  for (const line of reply.split(/\r?\n/)) {
    const number = /^RESOLUTION: *(\d+)$/.exec(line.trim())?.[1];
    if (number) open = { number: Number(number), lines: [] };
    else if (open && line.trim() === "END_RESOLUTION") {
      const fenced = open.lines[0]?.startsWith("```") && open.lines.at(-1) === "```";
      resolutions.set(open.number, (fenced ? open.lines.slice(1, -1) : open.lines).map((text) => `${text}\n`).join(""));
      open = undefined;
    } else open?.lines.push(line);
  }
  return resolutions.size > 0 || /^\s*DECLINE\b/m.test(reply) ? resolutions : "Your reply had no answer in it.";
}

/** Why an answer cannot be offered; or else how many lines that a side wrote it leaves out. */
function inspect(text: string, hunk: ConflictHunk, around: { before: string; after: string }): string | number {
  if (text.includes(REDACTED)) return "it holds a redaction marker";
  if (/(?![\n\t\x80-\x9f])\p{Cc}/u.test(text)) return "it holds control characters";
  const bare = (lines: readonly string[]) => lines.map((line) => line.trim()).filter(Boolean);
  const [answer, ancestor, onto, replayed] = [splitLines(text), hunk.ancestor, hunk.onto, hunk.replayed].map(bare) as [
    string[],
    string[],
    string[],
    string[],
  ];
  const edges = [bare(around.before.split("\n")).at(-1), bare(around.after.split("\n"))[0]];
  const repeats = [answer[0], answer.at(-1)].some(
    (line, end) => line && line === edges[end] && ![...onto, ...replayed].includes(line),
  );
  if (repeats) return "it reaches beyond the conflicted lines";
  if (onto.some((line) => replayed.includes(line) && !answer.includes(line)))
    return "it loses a line that both sides have";
  // A line that was merged with another survives as its new words.
  const wordsIn = (lines: readonly string[]) => lines.join(" ").match(/\w+/g) ?? [];
  const known = new Set([...wordsIn(ancestor), ...wordsIn(answer)]);
  return [...onto, ...replayed].filter((line) => wordsIn([line]).some((word) => !known.has(word))).length;
}

/** Asks a model about hunks that no rule settles. Whatever goes wrong, the result is only fewer proposals. */
export class ModelProposer {
  private readonly model: Model;
  private readonly reporter: Reporter;
  private failed = false;

  constructor(model: Model, reporter: Reporter) {
    this.model = model;
    this.reporter = reporter;
  }

  async propose(
    stop: Stop,
    conflict: TextConflict,
    hunks: readonly ConflictHunk[],
  ): Promise<Map<ConflictHunk, Answer>> {
    const proposals = new Map<ConflictHunk, Answer>();
    const { path } = conflict.facts;
    const asked = hunks.filter((hunk) => isUtf8(Buffer.from(Object.values(hunk).flat().join(""), "latin1")));
    if (this.failed || asked.length === 0) return proposals;
    const secrets = await this.scanSides(stop, path);
    if (!secrets) return proposals;
    const prompt = {
      system: INSTRUCTIONS,
      turns: [{ role: "user", text: await this.describe(stop, conflict, asked, secrets) }],
    } as const;
    if (estimateTokens(prompt) > this.model.settings.tokenBudget) return proposals;
    try {
      const { answer } = await this.model.ask(prompt, parseResolutions);
      asked.forEach((hunk, index) => {
        const reply = answer.get(index + 1);
        if (reply === undefined) return;
        const text = Buffer.from(reply).toString("latin1");
        const verdict = inspect(text, hunk, conflict.surroundings(hunk));
        if (typeof verdict === "string") this.reporter.warn(`Dropped the model's answer for ${path}: ${verdict}.`);
        else
          proposals.set(hunk, {
            text,
            how: `the model's answer${verdict > 0 ? `, which leaves out ${verdict} of the changed lines` : ""}`,
          });
      });
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      this.failed = true;
      this.reporter.warn(`Going on without the model. ${error.message} ${error.hint}`, error.output);
    }
    return proposals;
  }

  private async isPrivate({ site, commit }: Stop, path: string, blobs: readonly string[]): Promise<boolean> {
    const { files } = this.model.redactor;
    files.learnVersions(blobs.map((id) => ({ id, path })));
    // Either side may have renamed a private file to this name.
    const head = await site.git.text(["rev-parse", "HEAD"]);
    const fork = await site.git.query(["merge-base", head, commit.id]);
    if (fork) for (const side of [head, commit.id]) files.learnRenames(await followPaths(site.git, fork, side));
    return (await files.privateAmong(site.git, [path])).has(path);
  }

  /** A hunk or its surroundings can start inside a secret, which only the whole files show. Nothing for a private file. */
  private async scanSides(stop: Stop, path: string): Promise<SecretLines | undefined> {
    const { site } = stop;
    const file = (await listUnmerged(site.git)).find((unmerged) => unmerged.path === path);
    const blobs = [file?.ancestor, file?.onto, file?.replayed].flatMap((entry) => entry?.id ?? []);
    if (!file || (await this.isPrivate(stop, path, blobs))) return undefined;
    return (await this.model.redactor.scan(site.git, blobs))(blobs);
  }

  private async describe(
    { site, commit, labels }: Stop,
    conflict: TextConflict,
    hunks: readonly ConflictHunk[],
    secrets: SecretLines,
  ): Promise<string> {
    const { path } = conflict.facts;
    const ids = await commitsTouching(site.git, `${commit.id}..HEAD`, [path]);
    const upstream = await readCommits(site.git, ids.slice(-MESSAGES_SHOWN));
    const messages = async (commits: readonly { message: string }[]) => {
      const openings = commits.map(({ message }) => this.model.redactor.opening(message.trim(), LONGEST_MESSAGE));
      return fence((await Promise.all(openings)).join("\n---\n"));
    };
    const excerpt = (text: string) => secrets.excerpt(Buffer.from(text, "latin1").toString().replace(/\n$/, ""));
    const conflicts = hunks.map((hunk, index) => {
      const { before, after } = conflict.surroundings(hunk);
      const parts = [
        ["Text above", before],
        ["Before either change", hunk.ancestor.join("")],
        ["Side A", hunk.onto.join("")],
        ["Side B", hunk.replayed.join("")],
        ["Text below", after],
      ];
      return [`Conflict ${index + 1}`, ...parts.map(([title, text = ""]) => `${title}:\n${fence(excerpt(text))}`)].join(
        "\n",
      );
    });
    return [
      // A label's subject was cut short, and half a secret cannot be redacted. The whole message follows anyway.
      fence(
        [`File: ${path}`, `Side A: ${labels.onto}`, `Side B: ${labels.replayed.replace(/^(\S+ \(\w+).*/s, "$1)")}`]
          .map(escapeLine)
          .join("\n"),
      ),
      `Messages of side A's commits to this file:\n${await messages(upstream)}`,
      `Message of side B's commit:\n${await messages([commit])}`,
      ...conflicts,
    ].join("\n\n");
  }
}
