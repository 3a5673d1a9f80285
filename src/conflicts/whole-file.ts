import { isRegularFile, readBlob } from "../git/objects.ts";
import type { IndexEntry, UnmergedFile } from "../git/staging.ts";
import type { ConflictUi, Settlement, Stop, Unsettled } from "./contract.ts";
import { findSides } from "./sides.ts";

/** A conflict about a file as a whole. The first option is the suggestion, if `suggested`. */
interface Dilemma {
  problem: string;
  suggested: boolean;
  options: { label: string; entries: [path: string, entry: IndexEntry | undefined][] }[];
}

/** One file that each side gave another name. Git lists the old name and both new ones. */
function renameDilemma(file: UnmergedFile, all: readonly UnmergedFile[], { labels }: Stop): Dilemma | undefined {
  const only = (side: "ancestor" | "onto" | "replayed") =>
    all.filter((other) => other[side] && [other.ancestor, other.onto, other.replayed].filter(Boolean).length === 1);
  const [olds, theirs, ours] = [only("ancestor"), only("onto"), only("replayed")];
  // With several such files at once, the index does not say which names belong together.
  const [old, onto, replayed] = [olds, theirs, ours].map((files) => (files.length === 1 ? files[0] : undefined));
  if (!old || !onto || !replayed || ![old, onto, replayed].includes(file)) return undefined;
  const keep = (kept: UnmergedFile, entry: IndexEntry | undefined): Dilemma["options"][number] => ({
    label: `Call it ${kept.path}`,
    entries: [old, onto, replayed].map(({ path }) => [path, path === kept.path ? entry : undefined]),
  });
  return {
    problem: `${old.path} was renamed to ${onto.path} by ${labels.onto}, and to ${replayed.path} by ${labels.replayed}`,
    suggested: true,
    options: [keep(onto, onto.onto), keep(replayed, replayed.replayed)],
  };
}

function dilemmaOf(file: UnmergedFile, all: readonly UnmergedFile[], stop: Stop): Dilemma {
  const { path, ancestor, onto, replayed } = file;
  const { labels } = stop;
  const option = (label: string, entry: IndexEntry | undefined): Dilemma["options"][number] => ({
    label,
    entries: [[path, entry]],
  });
  if (onto && replayed) {
    const options = [option(`Keep ${labels.onto}`, onto), option(`Keep ${labels.replayed}`, replayed)];
    return { problem: `${path} was changed on both sides and cannot be merged by line`, suggested: false, options };
  }
  const [keeper, other] = onto ? [labels.onto, labels.replayed] : [labels.replayed, labels.onto];
  if (ancestor && (onto ?? replayed)) {
    const options = [option("Keep the modified file", onto ?? replayed), option("Delete it", undefined)];
    return { problem: `${path} was modified by ${keeper} and deleted by ${other}`, suggested: true, options };
  }
  return (
    renameDilemma(file, all, stop) ?? {
      problem: `the sides disagree on where ${path} belongs`,
      suggested: false,
      options: [],
    }
  );
}

export async function settleWholeFile(
  file: UnmergedFile,
  all: readonly UnmergedFile[],
  stop: Stop,
  ui: ConflictUi | undefined,
): Promise<Settlement | Unsettled> {
  const sides = (await findSides(stop, file.path)).ofFile;
  const { problem, suggested, options } = dilemmaOf(file, all, { ...stop, labels: sides });
  const suggestion = suggested
    ? `; suggested: ${options[0]?.label.replace(/^./, (letter) => letter.toLowerCase())}`
    : "";
  const unsettled = { path: file.path, problem: problem + suggestion, proposals: [], sides };
  const entries = options.flatMap((option) => option.entries.flatMap(([, entry]) => entry ?? []));
  if (!ui || options.length === 0 || !entries.every(({ mode }) => isRegularFile(mode))) return unsettled;
  const contents = new Map<string, Buffer>();
  for (const { id } of entries) contents.set(id, await readBlob(stop.site.git, id));
  // When a renamed file's lines conflict too, git stores it with the markers in.
  if ([...contents.values()].some((content) => /^<{8}/m.test(content.toString("latin1")))) return unsettled;
  const index = await ui.askFile(
    problem,
    options.map(({ label }, at) => (suggested && at === 0 ? `${label} (suggested)` : label)),
  );
  const chosen = index === undefined ? undefined : options[index];
  if (!chosen) return unsettled;
  const files: Settlement["files"] = new Map();
  for (const [path, entry] of chosen.entries) {
    const content = entry && contents.get(entry.id);
    files.set(path, entry && content && { mode: entry.mode, content });
  }
  const result = files.get(file.path);
  const before = contents.get(file.onto?.id ?? "") ?? Buffer.alloc(0);
  return {
    files,
    ...(files.size === 1 && {
      memo: { result },
      account: { hunks: [], before, after: result?.content ?? Buffer.alloc(0) },
    }),
    method: suggested && index === 0 ? "proposal" : "hand",
    how: chosen.label.replace(/^./, (letter) => letter.toLowerCase()),
  };
}
