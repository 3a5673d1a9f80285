import { Failure } from "../runtime/failure.ts";
import type { SourceFile, SourceTree } from "../syntax/names/source-tree.ts";
import type { GitObject } from "./cat-file.ts";
import type { Git } from "./git.ts";
import { isRegularFile, readObjects } from "./objects.ts";

/** By name. A subfolder's ends in "/". */
type Folder = Map<string, { mode: string; id: string }>;

function parseTree({ id, content }: GitObject): Folder {
  const folder: Folder = new Map();
  for (let at = 0; at < content.length; ) {
    const space = content.indexOf(" ", at);
    const nameEnd = content.indexOf(0, space);
    const mode = content.toString("latin1", at, space);
    at = nameEnd + 1 + id.length / 2;
    const name = content.toString("utf8", space + 1, nameEnd);
    folder.set(mode.endsWith("40000") ? `${name}/` : name, { mode, id: content.toString("hex", nameEnd + 1, at) });
  }
  return folder;
}

/** Reads files and folders only as they are asked for, each once. */
export class BlobReader {
  private readonly git: Git;
  private readonly objects = new Map<string, Promise<GitObject>>();
  private readonly folders = new Map<string, Promise<Folder>>();

  constructor(git: Git) {
    this.git = git;
  }

  fileOf(blobId: string): SourceFile {
    return { id: blobId, content: async () => (await this.read(blobId)).content };
  }

  /** Without a commit, the empty tree. */
  treeOf(commitId: string | undefined): SourceTree {
    const folderAt = async (path: string): Promise<Folder | undefined> => {
      if (path === "") return commitId === undefined ? undefined : this.readFolder(`${commitId}^{tree}`);
      const entry = await entryAt(path, "/");
      return entry && this.readFolder(entry.id);
    };
    const entryAt = async (path: string, ending = "") => {
      const slash = path.lastIndexOf("/");
      return (await folderAt(path.slice(0, Math.max(0, slash))))?.get(path.slice(slash + 1) + ending);
    };
    return {
      read: async (path) => {
        const entry = await entryAt(path);
        return entry && isRegularFile(entry.mode) ? this.fileOf(entry.id) : undefined;
      },
      list: async (folder) => [...((await folderAt(folder.replace(/\/$/, "")))?.keys() ?? [])],
    };
  }

  private readFolder(name: string): Promise<Folder> {
    const folder = this.folders.get(name) ?? this.read(name).then(parseTree);
    this.folders.set(name, folder);
    return folder;
  }

  private read(name: string): Promise<GitObject> {
    const object = this.objects.get(name) ?? this.fetch(name);
    this.objects.set(name, object);
    return object;
  }

  private async fetch(name: string): Promise<GitObject> {
    const [object] = await readObjects(this.git, [name]);
    if (!object) throw new Failure(`A file cannot be read: ${name}.`, "Check the repository with git fsck.");
    return object;
  }
}
