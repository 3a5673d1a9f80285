// npm run bench [-- NAME...], where a name is a key of BENCHMARKS. docs/benchmarks.md has the method.
//   BENCH_RUNS     How many timed runs give each median
//   BENCH_DIR      A folder that keeps the generated repositories from run to run
//   BENCH_AGAINST  Other checkouts, with commas between them, to time beside this one in tidy, absorb and sync
//   BENCH_FILES    Leaves out the repositories that have more files than this
import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { OURS, tool } from "./checkouts.js";
import { isInstalled, peakMemory, RUNS, race, report, reportRatio, reportShares } from "./measure.js";
import {
  absorbRace,
  branchOf,
  foldChecker,
  foldRace,
  rewordRace,
  SYNC_CHECK,
  syncRace,
  TIDY,
  UNMARKED,
} from "./races.js";
import { fork, git, hugeDiff, longSource, reviewedSource } from "./repositories.js";
import { rewind, Store } from "./store.js";

const { BENCH_DIR, BENCH_FILES = Number.POSITIVE_INFINITY, INIT_CWD = "" } = process.env;
const store = new Store(BENCH_DIR && resolve(INIT_CWD, BENCH_DIR));
const wanted = (...cases) => cases.filter(({ files }) => files <= Number(BENCH_FILES));

/** `most` is the target, as a share of git's time. */
const TIDIES = wanted(
  { files: 5000, commits: 50, most: 0.85 },
  { files: 5000, commits: 500, most: 0.35 },
  { files: 100_000, commits: 50, most: 0.15 },
);

const BENCHMARKS = {
  tidy() {
    for (const { files, commits, most } of TIDIES) {
      const title = `tidy, ${files} files, ${commits} commits, ${commits / 5} fixups`;
      reportShares(title, foldRace(store, files, commits), "git", { [OURS]: most, [OURS + UNMARKED]: most });
    }
  },

  reword() {
    for (const { files } of wanted({ files: 100_000 })) {
      const title = `tidy from a plan, ${files} files, 50 commits, 10 rewords`;
      reportShares(title, rewordRace(store, files, 50), "git", { [OURS]: 0.2 });
    }
  },

  absorb() {
    for (const { files, most } of wanted({ files: 5000, most: 1 }, { files: 100_000, most: 0.3 })) {
      const title = `absorb, ${files} files, 50 commits, 10 hunks`;
      reportShares(title, absorbRace(store, files), "git-absorb", { [OURS]: most });
    }
  },

  sync() {
    for (const { files, targets } of wanted(
      { files: 5000 },
      { files: 100_000, targets: { [OURS]: 0.6, [SYNC_CHECK]: 0.4 } },
    ))
      reportShares(`sync, ${files} files, 5 branches`, syncRace(store, files), "git", targets);
  },

  memory() {
    for (const { files, commits } of TIDIES) {
      const folder = branchOf(store, files, commits);
      const check = foldChecker(folder, commits);
      const peak = peakMemory(folder, tool(...TIDY));
      if (peak) check(OURS);
      report(`peak MB, tidy, ${files} files, ${commits} commits`, peak, 200);
    }
    const huge = store.repository("huge", hugeDiff);
    report("peak MB, 50 MB diff", peakMemory(huge, tool("main", "--instruct", "--offline")), 250);
    report("peak MB, 50 MB diff, building a prompt", peakMemory(huge, tool("main", "--show-prompt")), 250);
  },

  scaling() {
    const sized = (commits, functions) => {
      const generate = (path) => reviewedSource(path, { commits, functions });
      const folder = store.repository(`reviewed-${commits}-${functions}`, generate);
      return { ...tool(...TIDY), folder, check: foldChecker(folder, commits) };
    };
    const contenders = { small: sized(50, 3), hunks: sized(50, 30), commits: sized(500, 3) };
    const times = race(store.root, contenders, (name) => contenders[name].check(name));
    reportRatio("tidy of TypeScript, 1200 hunks / 120", times.hunks, times.small, 12);
    reportRatio("tidy of TypeScript, 500 commits / 50", times.commits, times.small, 12);
  },

  conflict() {
    const syncing = (conflicts) => ({
      ...tool("sync", "main", "--yes", "--offline"),
      folder: store.repository(`source-${conflicts}`, (folder) => longSource(folder, conflicts)),
    });
    const contenders = { clean: syncing(false), conflicting: syncing(true) };
    const times = race(store.root, contenders, (name) => rewind(contenders[name].folder));
    report("seconds that a conflict in 2,000 lines adds", times.conflicting - times.clean, 0.5);
  },

  check() {
    for (const { files } of wanted({ files: 100_000 })) {
      const times = race(branchOf(store, files, 50), { ours: { ...tool("check", "main"), status: 5 } });
      report(`seconds for check, ${files} files, 50 commits`, times.ours, 0.5);
    }
  },

  hotspots() {
    const times = race(store.repository("fork", fork), {
      git: { command: ["git", "log", "--numstat", "main...fork"] },
      ours: tool("hotspots", "main"),
    });
    reportRatio("hotspots, 5050 commits / git log --numstat", times.ours, times.git, 5);
  },

  startup() {
    const times = race(store.root, { node: { command: ["node", "-e", "0"] }, ours: tool("--version") });
    reportRatio("--version / node -e 0", times.ours, times.node, 3);
  },

  docker() {
    const host = tool("main", "--instruct", "--offline");
    const { AI_REBASE_BASE_IMAGE, AI_REBASE_DOCKER_NETWORK } = process.env;
    const env = { AI_REBASE_RUNTIME: "docker", AI_REBASE_BASE_IMAGE, AI_REBASE_DOCKER_NETWORK };
    const docker = isInstalled("docker", "version") && { ...host, env };
    const times = race(branchOf(store, 5000, 50), { host, docker });
    report("seconds that Docker adds", times.docker && times.docker - times.host);
  },
};

try {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
  for (const name of names)
    assert(Object.hasOwn(BENCHMARKS, name), `Choose from: ${Object.keys(BENCHMARKS).join(", ")}`);
  assert(Number(BENCH_FILES) > 0, "BENCH_FILES takes a number above 0.");
  const machine = `${git(store.root, ["version"])}, Node ${process.version}, ${availableParallelism()} cores`;
  console.log(`${machine}, medians of ${RUNS} runs`);
  for (const name of names) BENCHMARKS[name]();
} finally {
  store.close();
}
