import * as z from "zod/mini";
import type { Repository } from "../git/repository.ts";
import type { Reporter } from "../runtime/reporter.ts";
import { StoredFile } from "./stored-file.ts";

export type Tip = "offline" | "verify" | "absorb" | "backups";

const schema = z.object({ shown: z.array(z.string()) });

/** Advice that is given once in a repository. Trouble with its file is never worth a word to the user. */
export class Tips {
  private readonly file: StoredFile<z.infer<typeof schema>>;
  private readonly reporter: Reporter;
  /** Undefined if the file is damaged or newer, and then it is left alone. */
  private readonly shown: Set<string> | undefined;
  private hasChanged = false;

  constructor(repo: Repository, reporter: Reporter) {
    this.file = new StoredFile(repo, { name: "tips.json", version: 1, schema, recovery: "" });
    this.reporter = reporter;
    try {
      this.shown = new Set(this.file.read()?.shown);
    } catch {
      this.shown = undefined;
    }
  }

  isDue(tip: Tip): boolean {
    return this.shown?.has(tip) === false;
  }

  give(tip: Tip, text: string): void {
    if (!this.isDue(tip)) return;
    this.reporter.note(text);
    this.shown?.add(tip);
    this.hasChanged = true;
  }

  /** Lets a tip be given again, once its occasion has passed. */
  forget(tip: Tip): void {
    if (this.shown?.delete(tip)) this.hasChanged = true;
  }

  /** Only for the holder of the lock. */
  save(): void {
    try {
      if (this.shown && this.hasChanged) this.file.write({ shown: [...this.shown] });
    } catch {
      // The tips will be given once more.
    }
  }
}
