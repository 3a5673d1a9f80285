import type { Repository } from "../../git/repository.ts";
import { refusal } from "../../runtime/failure.ts";
import { changes } from "../../workflows/changes/changes.ts";
import type { Invocation } from "../arguments.ts";
import type { Terminal } from "../terminal.ts";
import { changesMarkdown, changesView } from "../views/changes.ts";

export async function changesCommand(
  repo: Repository,
  terminal: Terminal,
  { operand, flags }: Invocation,
): Promise<void> {
  const { format = "text" } = flags;
  if (format !== "text" && format !== "markdown")
    throw refusal(`There is no format named ${format}.`, "Use text or markdown.");
  const found = await changes(repo, { upstream: operand, since: flags.since });
  const markdown = format === "markdown" ? changesMarkdown(found) : undefined;
  if (!terminal.json) return markdown ? terminal.print("markdown", markdown) : terminal.show(changesView(found));
  terminal.emit({
    since: found.since.id,
    since_source: found.since.source,
    head: found.branch.ref.id,
    upstream: found.branch.upstream?.name ?? null,
    base_moved: found.baseMoved,
    same_code: found.sameCode,
    patch: found.patch,
    files: found.files,
    conflicts: found.conflicts,
    commits: found.commits.map((change) => ({
      state: change.state,
      old: change.old.map(({ id }) => id),
      new: change.new?.id ?? null,
      subject: change.subject,
    })),
    markdown,
  });
}
