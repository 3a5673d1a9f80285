// Questions about the lines of a large file, answered without splitting all of it.

const CHUNK_BYTES = 4096;
/** Each search may read a whole file. */
const MOST_SEARCHES = 8;

export function countLines(text: string): number {
  let count = 0;
  for (let start = 0; start < text.length; count++) start = text.indexOf("\n", start) + 1 || text.length;
  return count;
}

/** How many bytes agree, up to `most`. `agree` compares a range of them. */
function agreeingBytes(most: number, agree: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let step = CHUNK_BYTES; step > 0; step >>= 1)
    while (length + step <= most && agree(length, length + step)) length += step;
  return length;
}

/** The lengths of the whole lines that all begin with, and of those that all end with, from the line break above. */
export function sharedEnds(first: Buffer, others: readonly Buffer[]): { head: number; tail: number } {
  const shortest = Math.min(first.length, ...others.map(({ length }) => length));
  const agreeing = (part: (content: Buffer, from: number, to: number) => Buffer) =>
    agreeingBytes(shortest, (from, to) => others.every((other) => part(other, from, to).equals(part(first, from, to))));
  const start = agreeing((content, from, to) => content.subarray(from, to));
  const end = agreeing((content, from, to) => content.subarray(content.length - to, content.length - from));
  const head = first.subarray(0, start).lastIndexOf("\n") + 1;
  const lineEnd = first.indexOf("\n", first.length - Math.min(end, shortest - head));
  return { head, tail: lineEnd < 0 ? 0 : first.length - lineEnd };
}

/** Whether `content` has a line that none of the others has, whatever its ending. */
export function hasOwnLine(content: Buffer, others: readonly Buffer[]): boolean {
  // The likeliest is the first line that differs from one of the others, or one soon after it.
  for (const other of others) {
    let start = sharedEnds(content, [other]).head;
    for (let tried = 0; tried < MOST_SEARCHES && start < content.length; tried++) {
      const end = content.indexOf("\n", start) + 1 || content.length;
      const line = content.toString("latin1", start, end).replace(/\r?\n$/, "");
      if (others.every((each) => !each.includes(line, 0, "latin1"))) return true;
      start = end;
    }
  }
  const linesOf = (each: Buffer) => each.toString("latin1").split(/\r?\n/);
  const own = new Set(linesOf(content));
  for (const other of others) for (const line of linesOf(other)) own.delete(line);
  return own.size > 0;
}
