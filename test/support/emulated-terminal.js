// A command in a real pseudo-terminal, with a terminal emulator to say what is on the screen. It needs python3.
import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import xterm from "@xterm/headless";

const IN_PTY = fileURLToPath(new URL("in-pty.py", import.meta.url));
const PATIENCE_MS = 90_000;

export function emulate(command, { columns = 80, rows = 24, ...options }) {
  const emulator = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  const child = spawn("python3", [IN_PTY, String(columns), String(rows), ...command], {
    ...options,
    stdio: ["pipe", "pipe", "pipe", "pipe"],
  });
  const seen = { raw: "", report: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => {
    seen.raw += text;
    emulator.write(text);
  });
  child.stderr.on("data", (text) => {
    seen.report += text;
  });
  const closed = new Promise((resolve) => child.on("close", resolve));
  const settled = () => new Promise((resolve) => emulator.write("", resolve));
  const lines = () => {
    const buffer = emulator.buffer.active;
    return Array.from({ length: emulator.rows }, (_, row) =>
      buffer
        .getLine(buffer.baseY + row)
        .translateToString()
        .trimEnd(),
    );
  };
  return {
    child,
    emulator,
    seen,
    lines,
    settled,
    press: (...keys) => child.stdin.write(keys.join("")),
    signal: (name) => child.stdio[3].write(`signal ${name}\n`),
    resize(width, height) {
      emulator.resize(width, height);
      child.stdio[3].write(`size ${width} ${height}\n`);
    },
    /** Waits until the screen has a text or a pattern, and gives all of the screen. */
    async shows(wanted) {
      for (const started = Date.now(); ; await sleep(10)) {
        const isOver = child.exitCode !== null || Date.now() - started > PATIENCE_MS;
        await settled();
        const text = lines().join("\n");
        if (typeof wanted === "string" ? text.includes(wanted) : wanted.test(text)) return text;
        if (isOver) throw new Error(`The screen never showed ${wanted}:\n${text}\n${seen.report}`);
      }
    },
    /** `isRestored` says that the terminal is as a shell would want it. */
    async ended() {
      const code = await closed;
      await settled();
      const { wraparoundMode, bracketedPasteMode } = emulator.modes;
      const hasCursor = seen.raw.lastIndexOf("\x1b[?25h") >= seen.raw.lastIndexOf("\x1b[?25l");
      const isNormal = emulator.buffer.active.type === "normal" && wraparoundMode && !bracketedPasteMode;
      return {
        code,
        text: lines().join(" ").replace(/\s+/g, " "),
        isRestored: isNormal && hasCursor && seen.report === "same modes",
      };
    },
  };
}
