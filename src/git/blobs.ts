import { Failure } from "../runtime/failure.ts";
import type { Git } from "./git.ts";
import { readObjects } from "./objects.ts";

const BYTES_AT_ONCE = 16 * 1024 * 1024;

/** Reads blobs in bounded memory, leaving out those of more than `largest` bytes. */
export async function* readSmallBlobs(git: Git, ids: readonly string[], largest: number) {
  if (ids.length === 0) return;
  const sizes = await git.lines(["cat-file", "--batch-check=%(objectsize)"], { input: `${ids.join("\n")}\n` });
  const batches: string[][] = [];
  let room = 0;
  ids.forEach((id, index) => {
    const size = Number(sizes[index]);
    if (!(size <= largest)) return;
    if (size >= room) {
      batches.push([]);
      room = BYTES_AT_ONCE;
    }
    batches.at(-1)?.push(id);
    room -= size;
  });
  for (const batch of batches) for (const blob of await readObjects(git, batch)) if (blob) yield blob;
}

/** Reads blobs one after another from one process, holding only one at a time. */
export async function* streamBlobs(git: Git, ids: readonly string[]): AsyncGenerator<Buffer, void> {
  if (ids.length === 0) return;
  let pieces: Buffer[] = [];
  let [held, wanted] = [0, 1];
  for await (const piece of git.stream(["cat-file", "--batch=%(objectsize)", "--buffer"], {
    input: `${ids.join("\n")}\n`,
  })) {
    pieces.push(piece);
    held += piece.length;
    if (held < wanted) continue;
    let bytes = Buffer.concat(pieces);
    for (;;) {
      const start = bytes.indexOf(10) + 1;
      const header = bytes.toString("latin1", 0, start).trim();
      if (/\D/.test(header))
        throw new Failure(`A file cannot be read: ${header}.`, "Check the repository with git fsck.");
      wanted = start === 0 ? bytes.length + 1 : start + Number(header) + 1;
      if (bytes.length < wanted) break;
      yield bytes.subarray(start, wanted - 1);
      bytes = bytes.subarray(wanted);
    }
    [pieces, held] = [[bytes], bytes.length];
  }
}
