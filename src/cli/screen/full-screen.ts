// The terminal's other screen, and its keys. However the screen is left, the terminal is as it was.

import { StringDecoder } from "node:string_decoder";
import { interrupt, interruptSignal, onInterrupt } from "../../runtime/interrupt.ts";
import { type Key, readKeys } from "./keys.ts";

/** The other screen, no cursor, no wrapping, and pastes marked as such. */
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h";
const LEAVE = "\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l";

const SLOW_MS = 150;

export interface Size {
  columns: number;
  rows: number;
}

export interface Frame {
  /** Ready for the terminal. */
  rows: string[];
  /** Where text is being typed, from 0. */
  cursor?: { row: number; column: number } | undefined;
}

export class FullScreen {
  private readonly picture: (size: Size) => Frame;
  private readonly decoder = new StringDecoder();
  private readonly keys: Key[] = [];
  private rest = "";
  private shown: string[] = [];
  private wake = () => {};
  private stopListening: (() => void) | undefined;

  constructor(picture: (size: Size) => Frame) {
    this.picture = picture;
  }

  get size(): Size {
    // A container's terminal has no size until the first resize reaches it.
    return { columns: process.stderr.columns || 80, rows: process.stderr.rows || 24 };
  }

  get hasKeysWaiting(): boolean {
    return this.keys.length > 0;
  }

  enter(): void {
    const { stdin, stderr } = process;
    const stopWaking = onInterrupt(() => this.wake());
    const listeners: [NodeJS.EventEmitter, string, (data: Buffer) => void][] = [
      [stdin, "data", (data) => this.read(data)],
      [stdin, "end", interrupt],
      [stdin, "error", interrupt],
      [stderr, "resize", () => this.push({ name: "resize", text: "" })],
      [process, "exit", () => this.leave()],
    ];
    for (const [emitter, event, listener] of listeners) emitter.on(event, listener);
    this.stopListening = () => {
      stopWaking();
      for (const [emitter, event, listener] of listeners) emitter.off(event, listener);
    };
    stdin.setRawMode(true).resume();
    stderr.write(ENTER);
    this.shown = [];
  }

  leave(): void {
    if (!this.stopListening) return;
    process.stderr.write(LEAVE);
    process.stdin.setRawMode(false).pause();
    this.stopListening();
    this.stopListening = undefined;
  }

  /** Hands the terminal to an editor or a prompt. */
  async lend<T>(work: () => Promise<T>): Promise<T> {
    this.leave();
    try {
      return await work();
    } finally {
      this.enter();
    }
  }

  /** Writes only the rows that differ from those on the screen. */
  draw({ afresh } = { afresh: false }): void {
    if (!this.stopListening) return;
    const { rows, cursor } = this.picture(this.size);
    if (afresh) this.shown = [];
    const changes = rows.map((row, at) => (row === this.shown[at] ? "" : `\x1b[${at + 1};1H\x1b[2K${row}`));
    const place = cursor ? `\x1b[${cursor.row + 1};${cursor.column + 1}H\x1b[?25h` : "";
    process.stderr.write(`\x1b[?25l${changes.join("")}${place}`);
    this.shown = rows;
  }

  /** Says so in the last row, if an answer is slow to come. */
  async whileWorking<T>(work: Promise<T>): Promise<T> {
    const timer = setTimeout(() => {
      const { rows } = this.size;
      if (this.stopListening) process.stderr.write(`\x1b[${rows};1H\x1b[2Kworking…`);
      this.shown.length = Math.min(this.shown.length, rows - 1);
    }, SLOW_MS);
    return work.finally(() => clearTimeout(timer));
  }

  /** News from elsewhere comes in line with the keys, so that nothing is drawn half way through a change. */
  push(key: Key): void {
    this.keys.push(key);
    this.wake();
  }

  async nextKey(): Promise<Key> {
    for (;;) {
      interruptSignal().throwIfAborted();
      const key = this.keys.shift();
      if (key) return key;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
  }

  private read(data: Buffer): void {
    const { keys, rest } = readKeys(this.rest + this.decoder.write(data));
    this.rest = rest;
    for (const key of keys) {
      if (key.name === "ctrl-c") interrupt();
      else this.push(key);
    }
  }
}
