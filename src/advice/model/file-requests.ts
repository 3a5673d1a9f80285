import type { Git } from "../../git/git.ts";
import { findEntry, isBinary, isLfsPointer, isRegularFile, readBlob } from "../../git/objects.ts";
import { fence } from "../../model/fence.ts";
import type { Redactor } from "../../model/redactor.ts";
import type { FileRequest } from "../../plan/parse.ts";
import { escapeLine } from "../../runtime/escape.ts";

const MOST_FILES = 10;
const LARGEST_FILE = 200_000;

/** Asks the user, and gives the requests that they allow. */
export type GrantFiles = (requests: readonly FileRequest[]) => Promise<readonly FileRequest[]>;

export interface FileSource {
  git: Git;
  redactor: Redactor;
  grant: GrantFiles;
  /** The commit that an id stands for, if it is in the range or is its base. */
  findCommit(written: string): string | undefined;
}

/** Paths are looked up in a commit's tree, so nothing on the disk can be reached, whatever they say. */
async function read(source: FileSource, { commit, path }: FileRequest, room: number): Promise<Buffer | string> {
  const id = source.findCommit(commit);
  if (id === undefined) return "that commit is not in the range";
  const wellFormed = !path.includes("\0") && path.split("/").every((part) => !["", ".", ".."].includes(part));
  const entry = wellFormed ? await findEntry(source.git, id, path) : undefined;
  if (!entry || !isRegularFile(entry.mode)) return "that commit has no such file";
  source.redactor.files.learnVersions([{ path, id: entry.id }]);
  if ((await source.redactor.files.privateAmong(source.git, [path])).has(path)) return "it is private";
  if (entry.size > Math.min(room, LARGEST_FILE)) return "it is too large";
  const content = await readBlob(source.git, entry.id);
  return isBinary(content) || isLfsPointer(content.toString("utf8", 0, 100)) ? "it is not text" : content;
}

/** The answer to a model's request for files, within `room` bytes. */
export async function serveFiles(source: FileSource, requests: readonly FileRequest[], room: number): Promise<string> {
  const outcomes = new Map<FileRequest, Buffer | string>();
  let left = room;
  for (const request of requests.slice(0, MOST_FILES)) {
    const outcome = await read(source, request, left);
    if (typeof outcome !== "string") left -= outcome.length;
    outcomes.set(request, outcome);
  }
  const available = [...outcomes.keys()].filter((request) => typeof outcomes.get(request) !== "string");
  const granted = available.length > 0 ? await source.grant(available) : [];
  const parts = [...outcomes].map(async ([request, outcome]) => {
    const name = escapeLine(await source.redactor.opening(`${request.commit}:${request.path}`, 300));
    if (typeof outcome === "string") return `${name} is not available: ${outcome}.`;
    return granted.includes(request)
      ? `${name}\n${fence(await source.redactor.clean(outcome.toString()))}`
      : `${name} was refused by the user.`;
  });
  return (await Promise.all(parts)).join("\n\n");
}
