// Makes run.svg and edit.svg from real runs in a terminal. It needs tmux, a build, and a clone of xapi-project/xen-api that has
// pull request 2404: node docs/picture/make.js PATH-TO-CLONE
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";

const BASE = "8da0a222382ed7642c061ffa7371d5e120a54037";
const HEAD = "b37856baea4a96b8d4ff749e6a94a601aeb4411b";
const TOOL = fileURLToPath(new URL("../../dist/main.js", import.meta.url));
const EDIT_KEYS = ["j"];
const [CELL_WIDTH, ROW_HEIGHT, MARGIN] = [8.4, 19, 16];
const STYLES = {
  1: 'font-weight="bold"',
  2: 'fill="#9198a1"',
  31: 'fill="#ff7b72"',
  32: 'fill="#56d364"',
  33: 'fill="#e3b341"',
  36: 'fill="#56d4dd"',
};

const [clone] = process.argv.slice(2);
if (!clone) throw new Error("Name a clone of xapi-project/xen-api, after `git fetch origin pull/2404/head` in it.");
const folder = mkdtempSync(join(tmpdir(), "ai-rebase-picture-"));
const env = { PATH: process.env.PATH, HOME: folder, LANG: "C.UTF-8", HISTFILE: "/dev/null" };
const run = (command, ...args) => execFileSync(command, args, { cwd: folder, env, encoding: "utf8" });
const tmux = (...args) => run("tmux", "-S", join(folder, ".git/tmux"), ...args);

function checkOutPullRequest() {
  run("git", "init", "-q", "-b", "sr-stats");
  run("git", "fetch", "-q", "--depth=100", resolve(clone), `${HEAD}:refs/pull/head`);
  run("git", "reset", "-q", "--hard", HEAD);
  run("git", "branch", "main", BASE);
  run("git", "config", "user.name", "ai-rebase");
  run("git", "config", "user.email", "ai-rebase@example.com");
}

async function screenOnceItShows(text) {
  for (let tries = 0; tries < 300; tries++) {
    if (tmux("capture-pane", "-p").includes(text)) return tmux("capture-pane", "-p", "-e").trimEnd();
    await sleep(100);
  }
  throw new Error(`The terminal never showed "${text}":\n${tmux("capture-pane", "-p")}`);
}

function selectionBar(row, index) {
  const width = (stripVTControlCharacters(row).indexOf("│") - 1) * CELL_WIDTH;
  return `<rect x="${MARGIN}" y="${MARGIN + index * ROW_HEIGHT}" width="${width.toFixed(1)}" height="${ROW_HEIGHT}" fill="#264f78"/>`;
}

function svgOf(screen, columns, title) {
  let style = "";
  const spanOf = (piece, index) => {
    const [, codes = "", text = piece] = (index > 0 && /^\[([\d;]*)m(.*)/s.exec(piece)) || [];
    if (index > 0)
      style =
        STYLES[codes.split(";").findLast((code) => code in STYLES)] ??
        (/^(39|49)$/.test(codes) && !style.startsWith("fill") ? style : "");
    return text && `<tspan ${style}>${text.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</tspan>`;
  };
  const rows = screen
    .split("\n")
    .map(
      (row, index) =>
        `<text x="${MARGIN}" y="${MARGIN + (index + 0.75) * ROW_HEIGHT}" xml:space="preserve">${row.split("\x1b").map(spanOf).join("")}</text>`,
    );
  const [width, height] = [columns * CELL_WIDTH + 2 * MARGIN, rows.length * ROW_HEIGHT + 2 * MARGIN];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14" fill="#e6edf3">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" rx="8" fill="#0d1117"/>',
    ...screen.split("\n").flatMap((row, index) => (row.includes("[7m") ? selectionBar(row, index) : [])),
    ...rows,
    "</svg>\n",
  ].join("\n");
}

async function typeInNewTerminal(columns, rows, command) {
  tmux("new-session", "-d", "-x", String(columns), "-y", String(rows), "bash --norc");
  tmux("send-keys", `PS1='$ '; ai-rebase() { node '${TOOL}' "$@"; }; clear`, "Enter");
  await sleep(500);
  tmux("send-keys", command, "Enter");
}

const save = (name, svg) => writeFileSync(new URL(name, import.meta.url), svg);

try {
  checkOutPullRequest();
  await typeInNewTerminal(80, 30, "ai-rebase main");
  save(
    "run.svg",
    svgOf(await screenOnceItShows("Apply"), 80, "ai-rebase shows where three review commits would go, and asks"),
  );
  tmux("send-keys", "C-c");
  await screenOnceItShows("Interrupted");
  await typeInNewTerminal(110, 24, "ai-rebase edit main");
  await screenOnceItShows("ready");
  tmux("send-keys", ...EDIT_KEYS);
  await sleep(3000);
  save(
    "edit.svg",
    svgOf(
      await screenOnceItShows("ready"),
      110,
      "ai-rebase edit shows the series that a plan gives, and a commit's diff",
    ),
  );
  tmux("kill-server");
} finally {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
