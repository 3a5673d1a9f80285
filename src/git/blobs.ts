import { Failure, required } from "../runtime/failure.ts";
import { askCatFile, type GitObject } from "./cat-file.ts";
import type { Git } from "./git.ts";
import { readObjects } from "./objects.ts";

const BYTES_AT_ONCE = 4 * 1024 * 1024;

async function* readInBatches(git: Git, blobs: readonly Pick<GitObject, "id" | "size">[]) {
  const batches: string[][] = [];
  let room = 0;
  for (const { id, size } of blobs) {
    if (size >= room) {
      batches.push([]);
      room = BYTES_AT_ONCE;
    }
    batches.at(-1)?.push(id);
    room -= size;
  }
  for (const batch of batches)
    for (const blob of await readObjects(git, batch)) yield required(blob, "a blob whose size was read");
}

/** Reads blobs in bounded memory, leaving out those of more than `largest` bytes. */
export async function* readSmallBlobs(git: Git, ids: readonly string[], largest: number) {
  const found = await askCatFile(git, "info", ids);
  yield* readInBatches(
    git,
    found.flatMap((blob) => (blob && blob.size <= largest ? blob : [])),
  );
}

/** Reads every one of these blobs, in order and in bounded memory. */
export async function* streamBlobs(git: Git, ids: readonly string[]): AsyncGenerator<Buffer, void> {
  const found = (await askCatFile(git, "info", ids)).map((blob, index) => {
    if (blob) return blob;
    throw new Failure(`A file cannot be read: ${ids[index]} missing.`, "Check the repository with git fsck.");
  });
  for await (const { content } of readInBatches(git, found)) yield content;
}
