// Loaded into the tool by clock.ts.
const { appendFileSync, existsSync } = require("node:fs");
const timers = require("node:timers/promises");

const { CLOCK_WAITS, CLOCK_EXPIRED } = process.env;
const sleep = timers.setTimeout;

timers.setTimeout = (milliseconds, ...rest) => {
  appendFileSync(CLOCK_WAITS, `${milliseconds}\n`);
  return sleep(0, ...rest);
};

AbortSignal.timeout = (milliseconds) => {
  const limit = new AbortController();
  const watch = setInterval(() => {
    if (!existsSync(`${CLOCK_EXPIRED}-${milliseconds}`)) return;
    clearInterval(watch);
    limit.abort(new DOMException("The time is up.", "TimeoutError"));
  }, 10).unref();
  return limit.signal;
};
