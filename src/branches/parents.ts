import * as z from "zod/mini";
import type { Repository } from "../git/repository.ts";
import { branchName, objectId, StoredFile } from "../store/stored-file.ts";

const recordSchema = z.object({
  branch: branchName,
  parent: z.string(),
  /** The parent's tip when the branch was last put on it. */
  tip: z.optional(objectId),
  /** Set with --parent, so it outranks anything that history suggests. */
  chosen: z.boolean(),
  /** Its remote branch, if that was merged and deleted. After a sync, its commits no longer show that. */
  mergedAs: z.optional(z.string()),
});

export type ParentRecord = z.infer<typeof recordSchema>;

/** Which branch each branch sits on. Reflogs expire, and this does not. */
export class Parents {
  private readonly file: StoredFile<{ parents: ParentRecord[] }>;
  private readonly records: Map<string, ParentRecord>;

  constructor(repo: Repository) {
    this.file = new StoredFile(repo, {
      name: "parents.json",
      version: 1,
      schema: z.object({ parents: z.array(recordSchema) }),
      recovery: "Delete the file; parents are then worked out from history again.",
    });
    this.records = new Map(this.file.read()?.parents.map((record) => [record.branch, record]));
  }

  of(branch: string): ParentRecord | undefined {
    return this.records.get(branch);
  }

  /** Also forgets the branches that `exists` says are gone, so that a reused name starts afresh. */
  remember(records: readonly ParentRecord[], exists: (branch: string) => boolean): void {
    const before = JSON.stringify([...this.records.values()]);
    for (const record of records)
      this.records.set(record.branch, { mergedAs: this.of(record.branch)?.mergedAs, ...record });
    const parents = [...this.records.values()].filter(({ branch }) => exists(branch));
    if (JSON.stringify(parents) !== before) this.file.write({ parents });
  }
}
