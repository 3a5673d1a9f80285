import { listOf } from "../../runtime/words.ts";
import { editionOf, wantedEdition } from "./editions.ts";
import type { Versions } from "./formats.ts";
import { findLostSwitches, findLostVersions, findUnaskedVersions, type VersionChange } from "./intent.ts";
import { type Birthplace, findChangedOrigins, findLostSettings, holdsTemporaryPath } from "./surroundings.ts";

const PACKAGES_NAMED = 10;

/**
 * What is wrong with a regenerated file, to follow the word "would". `changes` is the commit's diff.
 * `mayUpgrade`: the command is the user's own, and may be meant to.
 */
export function findFault(
  path: string,
  texts: Versions<string>,
  changes: readonly VersionChange[],
  { mayUpgrade, birthplace }: { mayUpgrade: boolean; birthplace: Birthplace },
): { effect: string; cure: string } | undefined {
  const [wanted, made] = [wantedEdition(path, texts), editionOf(path, texts.result)];
  if (wanted !== undefined && made !== wanted) {
    return {
      effect: `change the format of ${path} from "${wanted}" to ${made ? `"${made}"` : "an unknown one"}`,
      cure: "using the release that the project uses",
    };
  }
  if (holdsTemporaryPath(texts, birthplace))
    return { effect: "write a path that holds only in a temporary checkout", cure: "in your own work tree" };
  const lostVersions = findLostVersions(path, texts, changes);
  const lost = lostVersions.length > 0 ? lostVersions : findLostSwitches(path, texts);
  if (lost.length > 0) return { effect: `lose ${listOf(lost, PACKAGES_NAMED)}`, cure: "then set what it loses again" };
  const unasked = mayUpgrade ? [] : findUnaskedVersions(path, texts, changes);
  if (unasked.length > 0) {
    return {
      effect: `move ${listOf(unasked, PACKAGES_NAMED)}, which neither side asked for`,
      cure: "then check what it moves",
    };
  }
  const moved = findChangedOrigins(path, texts);
  if (moved.length > 0) return { effect: `take ${listOf(moved)}`, cure: "with the project's index or registry set" };
  const settings = findLostSettings(path, texts);
  if (settings.length === 0) return undefined;
  return { effect: `change its ${listOf(settings)}`, cure: "with the options that the project locks with" };
}
