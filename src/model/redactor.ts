import { stripVTControlCharacters } from "node:util";
import { readSmallBlobs } from "../git/blobs.ts";
import type { Git } from "../git/git.ts";
import type { Repository } from "../git/repository.ts";
import { unique } from "../runtime/collections.ts";
import { decodeSavedFile } from "../runtime/decode.ts";
import { escapeText } from "../runtime/escape.ts";
import { LIMITS } from "../runtime/limits.ts";
import { lastLines } from "../runtime/words.ts";
import { digest } from "../store/cache.ts";
import { type CleanText, clip, ownWords, SecretLines } from "./clean-text.ts";
import type { Prompt } from "./client.ts";
import { FilePrivacy } from "./file-privacy.ts";
import { KnownSecrets } from "./known-secrets.ts";
import { passagesOf } from "./passages.ts";
import { mentions, quotedIn } from "./private-text.ts";
import { findBlockSecrets, findSecrets, REDACTED, redact } from "./secrets.ts";

/** Shorter than this, a "key" is a placeholder for a local server, and replacing it would garble the text. */
const SHORTEST_KEY = 8;
const OUTPUT_LINES = 40;
const OUTPUT_CHARACTERS = 4000;
const WITHHELD = "[not shown: it names or quotes a private file]";

/** Decides what may leave this machine. Every prompt passes it, and it is asked about every file. */
export class Redactor {
  readonly files: FilePrivacy;
  private readonly apiKey: string;
  private readonly known = new KnownSecrets();
  private readonly passages = new Map<string, SecretLines>();
  private readonly scanned = new Map<string, SecretLines>();

  /** `revisions` are the commits whose `.rebase-ignore` applies beside the work tree's. */
  constructor(repo: Repository, revisions: readonly string[], apiKey: string | undefined) {
    this.files = new FilePrivacy(repo, revisions, this.known);
    this.apiKey = apiKey ?? "";
  }

  /** Text with no secrets, and no control characters, so that what is shown and what is sent are the same. */
  async clean(text: string): Promise<CleanText> {
    const plain = this.plain(text);
    const spans = await findSecrets(plain);
    this.known.learn(plain, spans);
    return redact(plain, [...spans, ...this.known.findIn(plain)]) as CleanText;
  }

  private plain(text: string): string {
    return escapeText(this.withoutKey(text).replaceAll("\r\n", "\n"));
  }

  /** The end of what a check or a hook printed. Such a program reads any file, and quotes those that it fails on. */
  async programOutput(git: Git, output: string): Promise<CleanText> {
    const text = stripVTControlCharacters(output);
    if ((await this.files.names(git)).some((name) => mentions(text, name))) return ownWords(WITHHELD);
    const end = await this.opening(lastLines(await this.clean(text), OUTPUT_LINES), OUTPUT_CHARACTERS);
    const isQuoted = quotedIn(end);
    for await (const content of this.files.contents(git))
      if (isQuoted(decodeSavedFile(content).text)) return ownWords(WITHHELD);
    return end;
  }

  /** The start of a text, cut only after it was cleaned. */
  async opening(text: string, characters: number): Promise<CleanText> {
    return clip(await this.clean(text), characters);
  }

  /** Scans whole files. The result gives the secret lines of some of them, or nothing if one was too large. */
  async scan(git: Git, blobs: readonly string[]): Promise<(ids: readonly string[]) => SecretLines | undefined> {
    const fresh = unique(blobs).filter((id) => !this.scanned.has(id));
    for await (const { id, content } of readSmallBlobs(git, fresh, LIMITS.conflictFileBytes)) {
      const secrets = new SecretLines();
      const whole = content.toString();
      const passages = passagesOf(whole);
      for (const passage of passages) secrets.include(await this.scanPassage(passage));
      // A secret of many lines may be longer than any passage.
      if (passages.length > 1) {
        const plain = this.plain(whole);
        const blocks = findBlockSecrets(plain);
        if (blocks.length > 0) secrets.learn(whole, redact(plain, blocks) as CleanText);
      }
      this.scanned.set(id, secrets);
    }
    return (ids) => {
      const all = new SecretLines();
      for (const id of ids) {
        const secrets = this.scanned.get(id);
        if (!secrets) return undefined;
        all.include(secrets);
      }
      return all;
    };
  }

  private async scanPassage(passage: string): Promise<SecretLines> {
    const key = digest(passage);
    const known = this.passages.get(key);
    if (known) return known;
    const secrets = new SecretLines();
    secrets.learn(passage, await this.clean(passage));
    this.passages.set(key, secrets);
    return secrets;
  }

  withoutKey(text: string): string {
    return this.apiKey.length >= SHORTEST_KEY ? text.replaceAll(this.apiKey, REDACTED) : text;
  }

  async pass({ system, turns }: Prompt): Promise<Prompt> {
    const cleaned = await Promise.all(turns.map(async ({ role, text }) => ({ role, text: await this.clean(text) })));
    return { system: await this.clean(system), turns: cleaned };
  }
}
