export interface SourceFile {
  /** The same for the same content: a blob id, or a hash. What is learnt of a file is kept under it. */
  id: string;
  content(): Promise<Buffer>;
}

/** The files of one commit, which need not be written yet. */
export interface SourceTree {
  read(path: string): Promise<SourceFile | undefined>;
  /** The names in a folder. A subfolder's ends in "/", and "" is the top. */
  list(folder: string): Promise<string[]>;
}

/** Its id is the one that git would give it, so a version that some commit had is not parsed again. */
export function fileWith(content: Buffer): SourceFile {
  const id = process
    .getBuiltinModule("node:crypto")
    .createHash("sha1")
    .update(`blob ${content.length}\0`)
    .update(content)
    .digest("hex");
  return { id, content: async () => content };
}
