import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import type { Repository } from "../git/repository.ts";
import { digestOf } from "../runtime/digest.ts";
import { errorText } from "../runtime/failure.ts";
import type { Reporter } from "../runtime/reporter.ts";
import { StoredFile, storeDir } from "./stored-file.ts";

const KEPT_MS = 30 * 24 * 60 * 60 * 1000;
const schema = z.object({ value: z.string() });

export interface Cache {
  get(key: unknown): string | undefined;
  set(key: unknown, value: string): void;
}

export const NO_CACHE: Cache = { get: () => undefined, set: () => {} };

export function digest(value: unknown): string {
  return digestOf(JSON.stringify(value));
}

/** Results that are costly to get again. A cache that cannot be used is a warning, never a failure. */
export function openCache(repo: Repository, reporter: Reporter): Cache {
  const folder = join(storeDir(repo), "cache");
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    // A run beside this one may take a file away at any time.
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (stats && Date.now() - stats.mtimeMs > KEPT_MS) rmSync(join(folder, name), { force: true });
  }
  const entry = (key: unknown) =>
    new StoredFile(repo, { name: `cache/${digest(key)}.json`, version: 1, schema, recovery: "" });
  const tolerate = <T>(work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      reporter.warn(`Going on without a cache entry: ${errorText(error)}`);
      return undefined;
    }
  };
  return {
    get: (key) => tolerate(() => entry(key).read()?.value),
    set: (key, value) => tolerate(() => entry(key).write({ value })),
  };
}
