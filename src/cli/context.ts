import type { ModelSettings } from "../model/client.ts";
import type { ModelAccess, Usage } from "../model/model.ts";
import { type Failure, refusal } from "../runtime/failure.ts";
import { count, figure } from "../runtime/words.ts";
import { type Cache, NO_CACHE, openCache } from "../store/cache.ts";
import type { Session } from "../store/session.ts";
import { Tips } from "../store/tips.ts";
import { evidentTestCommand } from "../verify/evident-command.ts";
import type { Invocation } from "./arguments.ts";
import type { Flags } from "./flags.ts";
import { confirm } from "./prompts.ts";
import { Settings } from "./settings.ts";
import type { Terminal } from "./terminal.ts";

export const EXIT = {
  done: 0,
  failed: 1,
  refused: 2,
  conflicts: 3,
  unverified: 4,
  unready: 5,
  interrupted: 130,
} as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export function needsConfirmation(data: object = {}): Failure {
  return refusal("Nothing was changed, as there is no terminal to confirm on.", "Run it again with --yes.", { data });
}

/** What every command that works on a repository starts from. */
export class Context {
  readonly flags: Flags;
  readonly operand: string | undefined;
  /** Git pathspecs, relative to the current folder. With none, every file is meant. */
  readonly paths: readonly string[];
  readonly pipedPlan: Buffer | undefined;
  readonly terminal: Terminal;
  readonly session: Session;
  readonly settings: Settings;
  readonly cache: Cache;
  readonly tips: Tips;
  readonly usage: Usage = { requests: 0, cached: 0, inputTokens: 0, outputTokens: 0 };

  constructor({ flags, operand, paths, pipedPlan }: Invocation, terminal: Terminal, session: Session) {
    this.flags = flags;
    this.operand = operand;
    this.paths = paths;
    this.pipedPlan = pipedPlan;
    this.terminal = terminal;
    this.session = session;
    this.settings = new Settings(flags, session.repo.config);
    this.tips = new Tips(session.repo, terminal);
    this.cache = flags["no-cache"] ? NO_CACHE : openCache(session.repo, terminal);
  }

  get rewriteOptions(): { force: boolean; sign: boolean; hooks: boolean; cache: Cache } {
    return {
      force: this.flags.force === true,
      sign: !this.flags["no-sign"],
      hooks: !this.flags["no-verify"],
      cache: this.cache,
    };
  }

  accessTo(settings: ModelSettings): ModelAccess {
    return { settings, cache: this.cache, usage: this.usage };
  }

  /** Confirms a rewrite or a deletion, which is all that --yes stands for. */
  async confirm(question: string, options = { byDefault: true }): Promise<boolean> {
    if (this.flags.yes) return true;
    if (!this.terminal.interactive) throw needsConfirmation();
    return confirm(question, options);
  }

  reportUsage(): void {
    const { requests, cached, inputTokens, outputTokens } = this.usage;
    if (requests + cached === 0) return;
    const reused = cached > 0 ? `; ${count(cached, "reply", "replies")} from the cache` : "";
    const tokens = `${count(inputTokens, "token")} in, ${figure(outputTokens)} out`;
    this.terminal.note(`Model use: ${count(requests, "request")}, ${tokens}${reused}.`);
  }

  suggestVerification(flags: string): void {
    const command = this.flags["no-verify"] ? undefined : evidentTestCommand(this.session.repo.workTree);
    if (command)
      this.tips.give("verify", `Tip: to have the tests judge a rewrite first, add \`${flags} '${command}'\`.`);
  }
}
