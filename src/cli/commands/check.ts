import type { Repository } from "../../git/repository.ts";
import { refusal } from "../../runtime/failure.ts";
import { check } from "../../workflows/check/check.ts";
import type { Invocation } from "../arguments.ts";
import { EXIT, type ExitCode } from "../context.ts";
import { FORMATS } from "../flags.ts";
import type { Terminal } from "../terminal.ts";
import { annotationsView, checkView } from "../views/check.ts";

export async function checkCommand(
  repo: Repository,
  terminal: Terminal,
  { operand, flags }: Invocation,
): Promise<ExitCode> {
  const format = FORMATS.find((known) => known === (flags.format ?? "text"));
  if (!format) throw refusal(`There is no format named ${flags.format}.`, `Use ${FORMATS.join(" or ")}.`);
  const verdict = await check(repo, {
    upstream: operand,
    head: flags.head,
    root: flags.root === true,
    stack: flags.stack === true,
    strict: flags.strict === true,
  });
  const { branch, testMerge, commits, stack, findings, ready } = verdict;
  terminal.show(format === "github" ? annotationsView(verdict) : checkView(verdict));
  terminal.emit({
    ready,
    upstream: branch.upstream?.name ?? null,
    head: branch.ref.id,
    test_merge: testMerge?.id ?? null,
    commits,
    ...(stack && { branches: stack }),
    findings,
  });
  return ready ? EXIT.done : EXIT.unready;
}
