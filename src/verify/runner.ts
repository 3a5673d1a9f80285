export interface RunResult {
  passed: boolean;
  /** The end of what the command printed. */
  output: string;
  timedOut: boolean;
}

/** Runs the user's command on the files of a commit. */
export interface Runner {
  /** How many commits it can take at once. */
  parallelism: number;
  /** What else a result depends on, such as an image's id. */
  environmentId: string;
  run(commit: string): Promise<RunResult>;
}

const TAIL_BYTES = 16 * 1024;

/** Keeps the end of a stream of any length. */
export class OutputTail {
  private bytes = Buffer.alloc(0);

  add(piece: Uint8Array): void {
    this.bytes = Buffer.concat([this.bytes, piece]).subarray(-TAIL_BYTES);
  }

  toString(): string {
    return this.bytes.toString();
  }
}
