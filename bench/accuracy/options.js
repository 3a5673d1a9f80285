import { resolve } from "node:path";
import yargs from "yargs";
import { PEERS } from "./peers.js";
import { Problem } from "./problem.js";
import { SETS } from "./sets/index.js";

const NAMES = Object.keys(SETS).join(", ");

function parse(args) {
  const valued = (type, describe) => ({ type, describe, nargs: 1 });
  return yargs(args)
    .parserConfiguration({ "nargs-eats-options": true, "duplicate-arguments-array": false })
    .usage(`npm run accuracy -- SET... --mirrors FOLDER\n\nThe sets: ${NAMES}`)
    .options({
      mirrors: { ...valued("string", "The folder of bare mirrors, each named OWNER+NAME"), demandOption: true },
      fetch: { type: "boolean", describe: "Clone the mirrors that are missing" },
      limit: valued("number", "Score a fixed sample of this many rows of each set"),
      repo: valued("string", "Score only the rows of this repository, as OWNER/NAME"),
      verbose: { type: "boolean", describe: "List each miss on standard error" },
      peer: { ...valued("string", "Score this tool in place of ai-rebase"), choices: Object.keys(PEERS) },
      "model-flags": valued("string", "Flags for ai-rebase in place of --offline, split at spaces"),
    })
    .conflicts("peer", "model-flags")
    .demandCommand(1, `Name a set: ${NAMES}`)
    .strictOptions()
    .version(false)
    .fail((message) => {
      throw new Problem(`${message}\nSee npm run accuracy -- --help.`);
    })
    .parseSync();
}

export function readOptions(args) {
  const { _: names, mirrors, fetch, limit, repo, verbose, peer, modelFlags } = parse(args);
  if (limit !== undefined && !(Number.isInteger(limit) && limit > 0)) {
    throw new Problem("--limit takes a whole number above 0.");
  }
  const flags = modelFlags?.match(/\S+/g) ?? undefined;
  for (const name of names) {
    if (!Object.hasOwn(SETS, name)) throw new Problem(`There is no set "${name}". Choose from: ${NAMES}.`);
    if (peer && !SETS[name].takesPeer) {
      const fit = Object.keys(SETS).filter((each) => SETS[each].takesPeer);
      throw new Problem(`${peer} cannot be scored on ${name}. Choose from: ${fit.join(", ")}.`);
    }
    if (SETS[name].needsModel && !flags) {
      throw new Problem(`${name} needs a model. Name one, as in --model-flags '--provider gemini'.`);
    }
  }
  // npm starts a script in the project's root, but a path is meant from where it was typed.
  return {
    names,
    folder: resolve(process.env.INIT_CWD ?? "", mirrors),
    fetch,
    limit,
    repo,
    verbose,
    peer,
    modelFlags: flags,
  };
}
