import type { Authorship, Person } from "./commits.ts";
import type { Git } from "./git.ts";
import { NOBODY } from "./identity.ts";

/** A file's mode, with its content or the id of an object that holds it. */
export type FileVersion = { mode: string; id: string } | { mode: string; content: () => Buffer };

export interface CommitSpec {
  /** Commit ids, or the positions of earlier specs in the same list. */
  parents: readonly (string | number)[];
  /** The tree to start from, instead of the first parent's. */
  tree?: string | undefined;
  /** A path with no version is deleted. */
  files?: Iterable<readonly [path: string, version: FileVersion | undefined]>;
  /** How the paths are spelt. "latin1" is one character a byte, which suits any name. */
  pathEncoding?: "utf8" | "latin1";
  /** Its author and message, as far as fast-import will take them. */
  raw?: Authorship;
  committer?: Person;
}

const REF = "refs/sketches";
const WELL_FORMED_AUTHOR = /^[^<>]*\w[^<>]* <[^<>]*> \d+ [+-](0\d|1[0-3])\d\d$/;
const WRITE_SIZE = 64 * 1024;

function quoted(path: string, encoding: BufferEncoding): string {
  const bytes = Buffer.from(path, encoding).toString("latin1");
  return `"${bytes.replace(/[^ !#-[\]-~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`)}"`;
}

function data(content: Buffer): (string | Buffer)[] {
  return [`data ${content.length}\n`, content, "\n"];
}

function* commands(spec: CommitSpec, position: number): Generator<string | Buffer> {
  const { parents, tree, files = [], pathEncoding = "utf8", raw, committer = NOBODY } = spec;
  yield `reset ${REF}\ncommit ${REF}\nmark :${position + 1}\n`;
  if (raw && WELL_FORMED_AUTHOR.test(raw.author.toString("latin1"))) yield* ["author ", raw.author, "\n"];
  yield `committer ${committer.name} <${committer.email}> ${committer.date}\n${raw?.encoding ? `encoding ${raw.encoding}\n` : ""}`;
  yield* data(raw?.message ?? Buffer.from("sketch\n"));
  for (const [index, parent] of parents.entries())
    yield `${index === 0 ? "from" : "merge"} ${typeof parent === "number" ? `:${parent + 1}` : parent}\n`;
  if (tree) yield `M 040000 ${tree} ""\n`;
  // Deletions go first, so that a file can take the place of a folder.
  const changes = [...files];
  for (const [path, version] of changes) if (!version) yield `D ${quoted(path, pathEncoding)}\n`;
  for (const [path, version] of changes) {
    if (!version) continue;
    yield `M ${version.mode} ${"id" in version ? version.id : "inline"} ${quoted(path, pathEncoding)}\n`;
    if ("content" in version) yield* data(version.content());
  }
  yield `\nget-mark :${position + 1}\n`;
}

/** A file's content is made only when git is ready for it, so that memory holds one at a time. */
function* stream(specs: readonly CommitSpec[]): Generator<Buffer> {
  let pieces: Buffer[] = [];
  let size = 0;
  for (const [position, spec] of specs.entries()) {
    for (const piece of commands(spec, position)) {
      pieces.push(typeof piece === "string" ? Buffer.from(piece) : piece);
      size += piece.length;
      if (size < WRITE_SIZE) continue;
      yield Buffer.concat(pieces);
      [pieces, size] = [[], 0];
    }
  }
  yield Buffer.concat([...pieces, Buffer.from(`reset ${REF}\ndone\n`)]);
}

/**
 * Writes many commits with one process, and gives their ids. No ref names them,
 * so `git` should be a scratch repository's.
 */
export async function importCommits(git: Git, specs: readonly CommitSpec[]): Promise<string[]> {
  if (specs.length === 0) return [];
  return git.lines(["fast-import", "--quiet", "--done", "--depth=0"], {
    input: stream(specs),
    config: ["fastimport.unpackLimit=0", "pack.compression=1"],
  });
}
