import { writeBlob } from "../git/objects.ts";
import { commandLine } from "../runtime/words.ts";
import type { Content, Settlement, Unsettled } from "./contract.ts";
import { REMEMBERED } from "./memory.ts";
import type { Helpers } from "./settle-text.ts";

/** Offers a whole file back. If the user wants to decide afresh, `afresh` does that. */
export async function offerRecalledFile(
  path: string,
  { result, before }: { result: Content | undefined; before: Buffer },
  { session, ui, offersUnasked }: Helpers,
  afresh: () => Promise<Settlement | Unsettled>,
): Promise<Settlement | Unsettled> {
  const how = result ? `the whole file, ${REMEMBERED}` : `deleted, ${REMEMBERED}`;
  const account = { hunks: [], before, after: result?.content ?? Buffer.alloc(0) };
  const offer: Settlement = { files: new Map([[path, result]]), method: "proposal", how, account };
  const blob = result && (await writeBlob(session.repo.git, result.content));
  const command = blob
    ? `${commandLine("git", "cat-file", "--filters", `--path=${path}`, blob)} >${commandLine(`./${path}`)}`
    : commandLine("git", "rm", "--", path);
  const unsettled = { path, proposals: [] };
  const withOffer = (open: Unsettled): Unsettled => ({
    ...open,
    proposals: [{ how, text: "", command }, ...open.proposals],
    offer: offersUnasked ? offer : undefined,
  });
  if (ui && !offersUnasked) {
    const problem = `${path} had this very conflict before${blob ? `; \`git show ${blob.slice(0, 12)}\` has the result` : ""}`;
    const index = await ui.askFile(problem, [`Yes, take the proposal: ${how}`, "Decide afresh"]);
    if (index === undefined) return withOffer(unsettled);
    if (index === 0) return offer;
  }
  const decision = await afresh();
  return "files" in decision ? decision : withOffer(decision);
}
