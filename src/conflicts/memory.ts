import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import type { UnmergedFile } from "../git/staging.ts";
import { errorText } from "../runtime/failure.ts";
import { digest } from "../store/cache.ts";
import type { Session } from "../store/session.ts";
import { StoredFile, storeDir } from "../store/stored-file.ts";
import type { Content, Remembered } from "./contract.ts";
import type { ConflictHunk } from "./text/hunks.ts";
import type { Answer } from "./text/rules.ts";

const FOLDER = "resolutions";
const KEPT_MS = 90 * 24 * 60 * 60 * 1000;
const MOST_HUNKS = 20_000;
const MOST_FILES = 20;

export const REMEMBERED = "as it was resolved before";

/** Oldest first. Each key is a digest of the three sides. */
const schema = z.object({
  hunks: z.array(z.tuple([z.string(), z.string()])),
  files: z.array(
    z.tuple([z.string(), z.nullable(z.object({ mode: z.string().check(z.regex(/^100\d{3}$/)), base64: z.string() }))]),
  ),
});

type Page = z.infer<typeof schema>;

const hunkKey = ({ ancestor, onto, replayed }: ConflictHunk) => digest([ancestor, onto, replayed]);
const fileKey = ({ ancestor, onto, replayed }: UnmergedFile) => digest([ancestor?.id, onto?.id, replayed?.id]);

function updated<T>(old: [string, T][], added: [string, T][], most: number): [string, T][] {
  const fresh = new Map(added);
  return [...old.filter(([key]) => !fresh.has(key)), ...fresh].slice(-most);
}

/** How conflicts were resolved, in one stored file for each path. It is a help, so any trouble is only a warning. */
export class Memory {
  private readonly session: Session;
  private readonly unusable = new Set<string>();

  constructor(session: Session) {
    this.session = session;
    const folder = join(storeDir(session.repo), FOLDER);
    for (const name of existsSync(folder) ? readdirSync(folder) : []) {
      const stats = statSync(join(folder, name), { throwIfNoEntry: false });
      if (stats && Date.now() - stats.mtimeMs > KEPT_MS) rmSync(join(folder, name), { force: true });
    }
  }

  recallHunks(path: string, hunks: readonly ConflictHunk[]): Map<ConflictHunk, Answer> {
    const known = new Map(this.withPage(path, (page) => page.hunks));
    if (known.size === 0) return new Map();
    return new Map(
      hunks.flatMap((hunk) => {
        const text = known.get(hunkKey(hunk));
        return text === undefined ? [] : [[hunk, { text, how: REMEMBERED }] as const];
      }),
    );
  }

  /** What became of exactly this conflict, if it was not resolved hunk by hunk. */
  recallFile(file: UnmergedFile): { result: Content | undefined } | undefined {
    const entry = new Map(this.withPage(file.path, (page) => page.files)).get(fileKey(file));
    if (entry === undefined) return undefined;
    return { result: entry ? { mode: entry.mode, content: Buffer.from(entry.base64, "base64") } : undefined };
  }

  remember(file: UnmergedFile, memo: Remembered): void {
    if ("answers" in memo && memo.answers.size === 0) return;
    this.withPage(file.path, ({ hunks, files }, stored) => {
      const key = fileKey(file);
      if ("answers" in memo) {
        const texts = [...memo.answers].map(([hunk, { text }]): [string, string] => [hunkKey(hunk), text]);
        stored.write({ hunks: updated(hunks, texts, MOST_HUNKS), files: files.filter(([other]) => other !== key) });
      } else {
        const { result } = memo;
        const entry = result ? { mode: result.mode, base64: result.content.toString("base64") } : null;
        stored.write({ hunks, files: updated(files, [[key, entry]], MOST_FILES) });
      }
    });
  }

  private withPage<T>(path: string, work: (page: Page, stored: StoredFile<Page>) => T): T | undefined {
    if (this.unusable.has(path)) return undefined;
    const format = { name: `${FOLDER}/${digest(path)}.json`, version: 1, schema, recovery: "Delete the file." };
    const stored = new StoredFile(this.session.repo, format);
    try {
      return work(stored.read() ?? { hunks: [], files: [] }, stored);
    } catch (error) {
      this.unusable.add(path);
      this.session.reporter.warn(`Going on without the earlier resolutions of ${path}: ${errorText(error)}`);
      return undefined;
    }
  }
}
