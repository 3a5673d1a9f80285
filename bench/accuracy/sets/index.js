// A set takes its rows from a `list` in data/, or finds them with `rowsIn` the mirror of its `source`.
// `judge({ row, scratch, tool })` gives the outcome of one row, with any `failure` and `misses` in words.
// `figures(outcomes)` sums them up. A set that `takesPeer` asks only `tool.absorb()`, which another tool can do.
import { alarms, falseAlarms } from "./alarms.js";
import { conflicts } from "./conflicts.js";
import { everyday } from "./everyday.js";
import { clean, fixups } from "./folding.js";
import { merged } from "./merged.js";
import { mergiraf } from "./mergiraf.js";
import { messy } from "./messy.js";
import { series } from "./series.js";
import { mixed, staged } from "./sharing.js";
import { strays } from "./strays.js";

export const SETS = {
  everyday,
  fixups,
  clean,
  mixed,
  staged,
  strays,
  messy,
  merged,
  conflicts,
  mergiraf,
  alarms,
  "false-alarms": falseAlarms,
  series,
};
