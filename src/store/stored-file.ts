import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod/mini";
import type { Repository } from "../git/repository.ts";
import { refusal } from "../runtime/failure.ts";
import { readIfPresent } from "../runtime/files.ts";
import { readersMark } from "./owner.ts";

export const DRAFT_SUFFIX = ".draft";

export const objectId = z.string().check(z.regex(/^[0-9a-f]{40}([0-9a-f]{24})?$/));
export const branchName = z.string().check(z.regex(/^[^\0- ]+$/));

export function storeDir(repo: Repository): string {
  return join(repo.commonDir, "ai-rebase");
}

/** After a crash or a full disk the file has either its old content or all of the new. */
export function writeAtomically(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = [path, readersMark() ?? []].flat().join(".") + DRAFT_SUFFIX;
  const file = openSync(draft, "w");
  try {
    writeFileSync(file, text);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
  renameSync(draft, path);
}

export interface Format<T> {
  name: string;
  version: number;
  schema: z.ZodMiniType<T>;
  /** What the user can do about a damaged file. */
  recovery: string;
}

const versioned = z.object({ version: z.number() });

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** One JSON file under the git directory, with a format version. */
export class StoredFile<T extends object> {
  readonly path: string;
  private readonly format: Format<T>;

  constructor(repo: Repository, format: Format<T>) {
    this.path = join(storeDir(repo), format.name);
    this.format = format;
  }

  /** Refuses a damaged or newer file, and leaves it as it is. */
  read(): T | undefined {
    const text = readIfPresent(this.path);
    if (text === undefined) return undefined;
    const json = parseJson(text);
    const version = versioned.safeParse(json).data?.version;
    if (version !== undefined && version > this.format.version) {
      throw refusal(`${this.path} was written by a newer ai-rebase (format ${version}).`, "Upgrade ai-rebase.");
    }
    const parsed = this.format.schema.safeParse(json);
    // Each version so far only adds to the one before, so the newest schema reads them all.
    if (version !== undefined && version >= 1 && parsed.success) return parsed.data;
    throw refusal(`${this.path} is damaged.`, `No commit is affected. ${this.format.recovery}`);
  }

  write(content: T): void {
    writeAtomically(this.path, `${JSON.stringify({ version: this.format.version, ...content }, null, 2)}\n`);
  }

  remove(): void {
    rmSync(this.path, { force: true });
  }
}
