import type { HouseStyle } from "../../messages/house-style.ts";
import { DATA_RULE, fence } from "../../model/fence.ts";
import type { Redactor } from "../../model/redactor.ts";

const EXAMPLE_SUBJECTS = 12;

export const ASKING_FOR_FILES = `Only if you cannot decide without reading a whole file, answer instead with this one line. It is slow, and the \
user may refuse:
REQUEST_FILES: [<commit id>:<path>, <commit id>:<path>]`;

const SHARING = `One commit, such as an answer to review, often corrects several. Then move each hunk to the commit that it corrects: a "[hunk N]" line comes before each run of changed lines, and <commit id>.N names that hunk. "3a" and "3b" are the parts of hunk 3, in order, each with its count of removed and added lines. Hunks that need each other, such as a name and its first use, go to the same commit. A hunk that you do not move stays behind, which is right for new work.`;

const UNSEEN_HUNKS = `If you move every hunk of a commit whose lines you are shown, its other hunks, such as a lock file's, go along with them.`;

const RESHAPING = `Three more entries are for what no fold mends. Use each only where a maintainer would ask for it:
- SPLIT takes hunks that plainly have nothing to do with their commit into a new commit right after it, with a message in the style of the others.
- ORDER puts commits in another order, in the places that they hold now, when one needs a later one or an unrelated one interrupts a topic.
- UNCOMMIT is for debris that is still there at the end of the branch: a debugging print, a scratch or log file, an agent's plan. It is only offered to the author. ":path" means all that the branch did to that file or folder.`;

const RESHAPING_ENTRIES = `ORDER: <commit id> <commit id>
UNCOMMIT: <commit id>.<hunk> :<path>
SPLIT: <commit id>.<hunk> <commit id>.<hunk> "<the new commit's message, as a JSON string>"
`;

export function fixupInstructions({ split, staged }: { split: boolean; staged: boolean }): string {
  const sharing = staged ? SHARING : `${SHARING} ${UNSEEN_HUNKS}`;
  const reshapes = split && !staged;
  return `You prepare a git branch for review. Find the changes that only correct or complete an earlier commit of the same branch, so that each can be folded into the commit that it corrects. No line of the final code changes.

Fold a change when its author, given a second chance, would have made it part of the earlier commit: typo, lint, \
format and build fixes to new code, answers to review, a forgotten file, another try at the same step. Judge by the diff: a correction often has a fair message of its own, such as "Close the stream in the finally block" or "Use the async version", and is a correction all the same. Nobody reviews the way to the result, so also fold:
- a commit that only renames, moves, reworks or replaces what this branch itself added, or handles a case that it missed;
- changes to tests, docs or a changelog entry that this branch added, into the commit that added them;
- the removal of debugging code or scratch files that the branch added, into the commit that added them;
- one trivial edit that was repeated commit by commit, such as a typo fix in each of five files, into the first of them.

Leave a commit alone when:
- it is a step that a reviewer would want to read by itself, such as a refactoring of older code, a further feature, or the \
first tests or docs for a change. Such a step may edit lines from this branch to build on them, but not to put them right;
- it has nothing to do with the earlier commits, however small it is or however vague its message;
- its message says that it is not to be merged, or is to be reverted. Never fold any of it: the warning would be lost and \
the change kept;
- it fixes a fault that was there before the branch and that no earlier commit set out to fix. Mending old code or tests that the branch broke does count as a correction;
- you are unsure whether it is a correction. A wrong fold costs more than a missed one.

${split ? sharing : "Commits move only whole, so leave one that corrects several, or that mixes a correction with other work."}

Drop commits only if together they change nothing, such as a commit and its revert, or an empty placeholder. A commit that is "Already settled" needs no entry, and one that is dropped is no target.

${reshapes ? `${RESHAPING}\n\n` : ""}The target is an earlier commit, and need not be the previous one. Only a checkpoint that a later commit completes goes forward, into that one. For a fix of a fix, name the commit that both \
end up in. The target keeps its message for now: messages are rewritten in a later step, so it does not matter if a fold makes one untrue, and another author's work is \
credited for you. Neighbouring lines never conflict, and lines that cannot go back as far as you say go as far as they \
can. The hunks of a FIXUP stay together, so one that builds on a later commit holds back the rest, unless that commit is folded too. A commit whose changes are all undone by what is folded into it is dropped.

"Evidence" and "[hunk]" lines are computed from the diffs of the commits as they are now. Trust "rewrites" and "right \
beside" on where a change belongs; the other kinds are weak. None says whether it is a correction. An "Estimate" line does, from the shape of the commit and without understanding it: it can be wrong, and many corrections have none.

${DATA_RULE}

Answer with entries of these kinds, each followed by a line "REASON: <one short line>", and nothing else:
FIXUP: <commit id> INTO <earlier commit id>
${split ? "MOVE: <commit id>.<hunk> <commit id>.<hunk> INTO <earlier commit id>\n" : ""}DROP: <commit id> <commit id>
${reshapes ? RESHAPING_ENTRIES : ""}
If nothing should change, answer NO_CHANGES.
${ASKING_FOR_FILES}`;
}

export function rewordInstructions(extra: readonly string[]): string {
  const team = extra.length > 0 ? `\nThe team's own rules, which come first:\n${extra.join("\n")}\n` : "";
  return `You prepare a git branch for review. Write a new message for each commit whose message would not pass review.

Reword a commit when its subject is vague ("wip", "fix", "address review"), is misspelt, no longer describes its diff, \
or clearly breaks the house style. Leave a good message alone, even if you could polish it. Each diff below is the commit as it is now, with all that was folded into it, so its message may tell of an approach that is gone, or of only a part of the change: check each against its diff.
- Leave merges alone, and a revert and the commit that it names, if both are here. Reword any other revert only to say \
what it undoes.
- "RFC" and "DO NOT MERGE" are deliberate: keep them. The author now wants the branch reviewed, so take "WIP" off a real \
subject, unless the commit's work is plainly still unfinished at the end of the branch. Then keep it, and say why in a NOTE.
- A body that the diff now contradicts is stale: mend or remove those sentences, even under a good subject.
- So is a promise such as "fixed in a later commit", once that fix is a part of the diff.
- A correction that was not folded stays a commit: say what it changes, without "fixup!".

In a new message:
- Say what the diff changes. Say why only if the old message, the folded commits or the diff show why. Never guess a \
motive, and claim nothing about a part of the diff that you were not shown.
- Keep every ticket id, and every fact that still holds, of the old message and of those folded into it.
- If only the subject is at fault, keep the body word for word.
- Describe the change, not the way to it: no mention of review rounds or folding.
- Follow the house style, and write in the language of its examples.
- Write a subject, then a blank line and a body only if there is more to say. Unless the house style differs, use the \
imperative and keep lines within 72 characters.
- Leave out trailers such as Signed-off-by, Co-authored-by and Change-Id. They are carried over for you.
${team}
${DATA_RULE}

Answer with one block for each commit to reword, and nothing else but notes:
REWORD: <commit id>
REASON: <one short line>
NEW_MESSAGE:
<the whole new message>
END_MESSAGE

To warn the author of a debugging print, an unrelated change or an unfinished part that no later commit mends, add this line outside any \
block. It is shown on screen; never put a warning in a message:
NOTE: <commit id> <one short line>

If every message is good, answer NO_CHANGES, and then any notes.
${ASKING_FOR_FILES}`;
}

function percent(share: number): string {
  return `${Math.round(share * 100)}%`;
}

export async function describeStyle(style: HouseStyle | undefined, redactor: Redactor): Promise<string> {
  if (!style) return "House style: there is too little upstream history to tell. Follow the branch's better messages.";
  const step = Math.ceil(style.subjects.length / EXAMPLE_SUBJECTS);
  const examples = await Promise.all(
    style.subjects.filter((_, index) => index % step === 0).map((subject) => redactor.opening(subject, 120)),
  );
  const prefixes = style.areas.length > 0 ? [`Common prefixes: ${style.areas.slice(0, 12).join(", ")}`] : [];
  const signOffRule =
    style.signOffShare >= 0.9 ? " Only an author can sign off: give a NOTE where one is missing." : "";
  return [
    `House style, from ${style.subjects.length} recent upstream commits. A habit is a rule only at 90% or more.`,
    `- Conventional Commits: ${percent(style.conventionalShare)}. Any "area: " prefix: ${percent(style.areaShare)}.`,
    `- After any prefix, a capital: ${percent(style.capitalShare)}. A final period: ${percent(style.periodShare)}.`,
    `- A ticket id in the subject: ${percent(style.ticketShare)}. Never make one up.`,
    `- Most subjects fit in ${Math.max(50, style.subjectWidth)} characters.`,
    `- A body: ${percent(style.bodyShare)}${style.bodyWidth ? `, wrapped at about ${Math.min(100, style.bodyWidth)}` : ""}.`,
    `- Signed-off-by: ${percent(style.signOffShare)}.${signOffRule}`,
    fence([...prefixes, "Example subjects, for their form only:", ...examples].join("\n")),
  ].join("\n");
}
