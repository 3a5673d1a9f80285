// The plans that were left unapplied, so that the screen opens where it was closed.

import * as z from "zod/mini";
import type { Repository } from "../../git/repository.ts";
import { objectId, StoredFile } from "../../store/stored-file.ts";

const MOST_KEPT = 50;

const schema = z.object({ plans: z.array(z.object({ branch: z.string(), tip: objectId, plan: z.string() })) });

/** The plan of one branch at one commit. */
export class KeptPlan {
  private readonly file: StoredFile<z.infer<typeof schema>>;
  private readonly branch: string;
  private readonly tip: string;

  constructor(repo: Repository, branch: string, tip: string) {
    this.file = new StoredFile(repo, {
      name: "edit-plans.json",
      version: 1,
      schema,
      recovery: "Delete it to start afresh; it holds only plans that were not applied.",
    });
    this.branch = branch;
    this.tip = tip;
  }

  read(): string | undefined {
    return this.file.read()?.plans.find(({ branch, tip }) => branch === this.branch && tip === this.tip)?.plan;
  }

  /** Undefined forgets the branch's plan. */
  write(plan: string | undefined): void {
    const others = (this.file.read()?.plans ?? []).filter(({ branch }) => branch !== this.branch);
    const own = plan === undefined ? [] : [{ branch: this.branch, tip: this.tip, plan }];
    const plans = [...others, ...own].slice(-MOST_KEPT);
    if (plans.length > 0) this.file.write({ plans });
    else this.file.remove();
  }
}
