import { fstatSync, writeFileSync } from "node:fs";
import type { Ora } from "ora";
import { escapeText, safeJson } from "../runtime/escape.ts";
import { errorCode, errorText, Failure } from "../runtime/failure.ts";
import type { Reporter } from "../runtime/reporter.ts";
import { block, clip, type Line, prose, render, styled, widthOfStream } from "./text.ts";

/** Work that ends sooner shows no spinner, and does not pay for loading one. */
const SPINNER_DELAY_MS = 250;
/** The columns that a spinner's label leaves free. */
const SPINNER_MARGIN = 4;

export function wantsColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

/** The reader has left, as after `| head`, and wants no more. */
const READER_GONE = /^(EPIPE|ECONNRESET|ENOTCONN|ERR_STREAM_DESTROYED)$/;

type Output = NodeJS.WriteStream & { fd: number };

/** All output passes here and is escaped. Results go to standard output, everything else to standard error. */
export class Terminal implements Reporter {
  readonly json: boolean;
  /** There is a person to ask. */
  readonly interactive = process.stderr.isTTY === true && process.stdin.isTTY === true;
  private spinner: Ora | undefined;
  private writeError: unknown;

  constructor(json: boolean) {
    this.json = json;
    // Output that cannot be written must not end a rewrite half way, so it is reported last.
    for (const stream of [process.stdout, process.stderr]) stream.on("error", (error) => this.noteWriteError(error));
  }

  /** Why some of the output so far was lost, if any was. */
  async findLostOutput(): Promise<Failure | undefined> {
    // A stream reports its errors a turn late.
    await new Promise((resolve) => setImmediate(resolve));
    if (this.writeError === undefined) return undefined;
    return new Failure(
      `The output could not be written (${errorText(this.writeError)}).`,
      "Free some space, or send it elsewhere. What the command did stands: `ai-rebase log` lists any rewrite.",
    );
  }

  /** A result for people. With --json it moves aside to standard error. */
  show(lines: readonly Line[]): void {
    if (this.json) this.aside(lines);
    else
      this.write(
        process.stdout,
        render(lines, { colour: wantsColour(process.stdout), width: widthOfStream(process.stdout) }),
      );
  }

  /** Text for a file or a pipe, such as a script. With --json it becomes the field `name`. */
  print(name: string, text: string): void {
    if (this.json) this.emit({ [name]: text });
    else this.write(process.stdout, `${escapeText(text)}\n`);
  }

  /** The result for programs. */
  emit(result: object): void {
    if (this.json) this.write(process.stdout, `${safeJson(result)}\n`);
  }

  /** In a log, lines stay whole, so that they can be searched. */
  aside(lines: readonly Line[]): void {
    this.write(
      process.stderr,
      render(lines, { colour: wantsColour(process.stderr), fit: process.stderr.isTTY === true }),
    );
  }

  note(text: string): void {
    this.aside([prose(0, text)]);
  }

  warn(text: string, output = ""): void {
    this.aside([prose(0, styled("yellow", "warning: "), text), ...quoted(output)]);
  }

  /** For people only, where the result for programs is out already. */
  explain({ message, hint, output, lines = [message] }: Failure & { lines?: readonly string[] }): void {
    this.aside([
      ...lines.map((line, index) => (index === 0 ? prose(0, styled("red", "error: "), line) : prose(2, line))),
      ...quoted(output),
      prose(0, styled("cyan", "hint: "), hint),
    ]);
  }

  fail(failure: Failure): void {
    const { message, hint, output, data } = failure;
    this.explain(failure);
    this.emit({ ...data, status: "error", message, hint, ...(output && { output }) });
  }

  async during<T>(label: string, work: (relabel: (label: string) => void) => Promise<T>): Promise<T> {
    const animated = process.stderr.isTTY && process.stderr.columns > 0 && process.env.TERM !== "dumb";
    const fitted = (words: string) => clip(words, widthOfStream(process.stderr) - SPINNER_MARGIN);
    let text: string | undefined = label;
    let shownAt = 0;
    const announce = async () => {
      shownAt = Date.now();
      const ora = animated ? (await import("ora")).default : undefined;
      if (text === undefined) return;
      if (!ora) return this.note(`${text}...`);
      const color = wantsColour(process.stderr) && "cyan";
      this.spinner = ora({ text: fitted(text), color, discardStdin: false, isEnabled: true }).start();
    };
    const timer = setTimeout(announce, SPINNER_DELAY_MS);
    try {
      return await work((next) => {
        text = next;
        if (this.spinner) this.spinner.text = fitted(next);
        else if (!animated && shownAt > 0 && Date.now() - shownAt > 1000) void announce();
      });
    } finally {
      text = undefined;
      clearTimeout(timer);
      this.spinner?.stop();
      this.spinner = undefined;
    }
  }

  private noteWriteError(error: unknown): void {
    if (!READER_GONE.test(errorCode(error) ?? "")) this.writeError ??= error;
  }

  private write(stream: Output, text: string): void {
    this.spinner?.clear();
    try {
      // Node's stream takes a write that a full disk cut short for a whole one.
      if (fstatSync(stream.fd).isFile()) writeFileSync(stream.fd, text);
      else stream.write(text);
    } catch (error) {
      this.noteWriteError(error);
    }
  }
}

function quoted(output: string): Line[] {
  return output.trim() ? block(2, output.trimEnd(), "keep", styled("dim", "| ")) : [];
}
