import type { Config } from "../git/config.ts";
import { refusal } from "../runtime/failure.ts";
import { didYouMean } from "../runtime/nearest.ts";
import { DEFAULT_LEVELS, type Kind, type Level } from "./contract.ts";

const SECTION = "ai-rebase.check.";

export const KINDS = Object.keys(DEFAULT_LEVELS) as Kind[];

export type Levels = Record<Kind, Level | "off">;

/** A mistyped setting is refused, as it would otherwise leave a gate open that someone meant to shut. */
export function readLevels(config: Config): Levels {
  const levels: Levels = { ...DEFAULT_LEVELS };
  for (const [key, written] of new Map(config.entries.filter(([key]) => key.startsWith(SECTION)))) {
    const name = key.slice(SECTION.length);
    const kind = KINDS.find((known) => known === name);
    if (!kind)
      throw refusal(`${key} is not a setting.`, `${didYouMean(name, KINDS)}The kinds are ${KINDS.join(", ")}.`);
    const level = (["error", "warning", "off"] as const).find((known) => known === written.toLowerCase());
    if (!level) throw refusal(`${key} cannot be "${written}".`, "Set it to error, warning or off.");
    levels[kind] = level;
  }
  return levels;
}
