// One `git cat-file` for each repository answers question after question, since starting one costs more than most answers.
import { PassThrough } from "node:stream";
import { interruptSignal, onInterrupt } from "../runtime/interrupt.ts";
import type { Git } from "./git.ts";
import type { GitProcess } from "./process.ts";

const COMMAND = ["cat-file", "--batch-command", "--buffer"];
/** So that a run which waits for a person holds no pack open. */
const IDLE_MS = 2000;
/** A running git may remember a ref or the index as it was. What starts from an id cannot change. */
const STARTS_FROM_ID = /^[0-9a-f]{40}/;

type Question = "info" | "contents";

/** For `info`, the content is empty. */
export interface GitObject {
  id: string;
  type: string;
  size: number;
  content: Buffer;
}

/** Takes the answers to one batch from the pieces of git's output. */
class Answers {
  readonly objects: (GitObject | undefined)[] = [];
  private readonly question: Question;
  private pieces: Buffer[] = [];
  private held = 0;
  private wanted = 1;

  constructor(question: Question) {
    this.question = question;
  }

  take(piece: Buffer): void {
    this.pieces.push(piece);
    this.held += piece.length;
    if (this.held < this.wanted) return;
    let bytes = this.pieces.length === 1 ? piece : Buffer.concat(this.pieces);
    for (;;) {
      const start = bytes.indexOf(10) + 1;
      const [, id, type, size] = /^([0-9a-f]+) (\w+) (\d+)\n$/.exec(bytes.toString("latin1", 0, start)) ?? [];
      const length = size !== undefined && this.question === "contents" ? Number(size) : undefined;
      this.wanted = start === 0 ? bytes.length + 1 : start + (length === undefined ? 0 : length + 1);
      if (bytes.length < this.wanted) break;
      const content = bytes.subarray(start, start + (length ?? 0));
      this.objects.push(id && type ? { id, type, size: Number(size), content } : undefined);
      bytes = bytes.subarray(this.wanted);
    }
    [this.pieces, this.held] = [[bytes], bytes.length];
  }
}

class CatFile {
  private readonly input = new PassThrough();
  private readonly process: GitProcess;
  private last: Promise<unknown> = Promise.resolve();
  private asking = 0;
  private idle: NodeJS.Timeout | undefined;
  private onEnd = () => {};
  isOpen = true;

  constructor(git: Git) {
    this.process = git.start(COMMAND, { input: this.input });
    const stopListening = onInterrupt(() => this.close());
    const end = () => {
      stopListening();
      this.close();
      this.onEnd();
    };
    this.process.ended.then(end, end);
  }

  /** Undefined if git ended first. */
  async ask(batch: string, question: Question, count: number): Promise<Answers | undefined> {
    clearTimeout(this.idle);
    if (this.asking++ === 0) this.process.setAwaited(true);
    const answered = this.last.then(() => (this.isOpen ? this.exchange(batch, question, count) : undefined));
    this.last = answered;
    const answers = await answered;
    if (--this.asking === 0) {
      this.process.setAwaited(false);
      this.idle = setTimeout(() => this.close(), IDLE_MS).unref();
    }
    return answers;
  }

  private exchange(batch: string, question: Question, count: number): Promise<Answers | undefined> {
    const { stdout } = this.process;
    const answers = new Answers(question);
    return new Promise((resolve) => {
      const take = (piece: Buffer) => {
        answers.take(piece);
        if (answers.objects.length < count) return;
        stdout.off("data", take);
        resolve(answers);
      };
      this.onEnd = () => resolve(undefined);
      stdout.on("data", take);
      this.input.write(batch);
    });
  }

  private close(): void {
    this.isOpen = false;
    this.input.end();
  }
}

const running = new WeakMap<Git, CatFile>();

/** A name that matches nothing gives undefined. */
export async function askCatFile(
  git: Git,
  question: Question,
  names: readonly string[],
): Promise<(GitObject | undefined)[]> {
  if (names.length === 0) return [];
  interruptSignal().throwIfAborted();
  const batch = `${names.map((name) => `${question} ${name}\n`).join("")}flush\n`;
  if (names.every((name) => STARTS_FROM_ID.test(name))) {
    const known = running.get(git);
    const catFile = known?.isOpen ? known : new CatFile(git);
    running.set(git, catFile);
    const answers = await catFile.ask(batch, question, names.length);
    if (answers) return answers.objects;
  }
  // A process of its own also says why, if the shared one failed.
  const answers = new Answers(question);
  answers.take(await git.bytes(COMMAND, { input: batch }));
  return answers.objects;
}
