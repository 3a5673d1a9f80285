import * as z from "zod/mini";
import type { Repository } from "../git/repository.ts";
import { LIMITS } from "../runtime/limits.ts";
import type { Reporter } from "../runtime/reporter.ts";
import { type Cache, digest } from "../store/cache.ts";
import { repositoryTag } from "../store/exclusive.ts";
import { StoredFile } from "../store/stored-file.ts";
import { type Complete, ModelError, type ModelSettings, type Prompt } from "./client.ts";
import { replyTooLarge } from "./errors.ts";
import { Redactor } from "./redactor.ts";
import { withRetries } from "./retry.ts";

const LONGEST_QUOTE = 400;
const LONGEST_COMMAND_ERROR = 2000;
const LONGEST_ECHO = 4000;

export interface Usage {
  requests: number;
  cached: number;
  inputTokens: number;
  outputTokens: number;
}

export interface ModelAccess {
  settings: ModelSettings;
  cache: Cache;
  /** Added to as requests are made, so that the caller can report it whatever happens. */
  usage: Usage;
}

/** Reads a reply, or says in a sentence for the model why it cannot be used. There is no asking again after the last. */
export type Interpret<T extends object> = (reply: string, isLast: boolean) => T | string;

async function connect(settings: ModelSettings, repo: Repository): Promise<Complete> {
  // With the repository's tag, the next run clears away the folder of one that was killed.
  if (settings.provider === "command")
    return (await import("./command.ts")).commandClient(settings, repositoryTag(repo));
  return settings.provider === "gemini"
    ? (await import("./gemini.ts")).geminiClient(settings)
    : (await import("./openai.ts")).openaiClient(settings);
}

/** The only way to a model: through the redactor, the cache and the retries. */
export class Model {
  readonly redactor: Redactor;
  readonly settings: ModelSettings;
  private readonly access: ModelAccess;
  private readonly repo: Repository;
  private readonly reporter: Reporter;

  constructor(access: ModelAccess, repo: Repository, reporter: Reporter, revisions: readonly string[]) {
    this.access = access;
    this.settings = access.settings;
    this.repo = repo;
    this.reporter = reporter;
    this.redactor = new Redactor(repo, revisions, access.settings.apiKey);
  }

  /** An unusable reply gets one request to repair it. Only a usable one is cached. */
  async ask<T extends object>(draft: Prompt, interpret: Interpret<T>): Promise<{ answer: T; reply: string }> {
    const { cache, usage, settings } = this.access;
    const prompt = await this.redactor.pass(draft);
    const address = settings.provider === "command" ? settings.command : settings.baseUrl;
    const key = ["reply", settings.provider, address, settings.model, prompt];
    const cached = cache.get(key);
    let reply = cached ?? (await this.send(prompt));
    let answer = interpret(reply, cached !== undefined);
    if (typeof answer === "string") {
      const echo = {
        role: "model",
        text: (await this.redactor.opening(reply, LONGEST_ECHO)).trim() || "(empty)",
      } as const;
      const request = { role: "user", text: `${answer} Answer again, in exactly the format you were given.` } as const;
      reply = await this.send(await this.redactor.pass({ ...draft, turns: [...draft.turns, echo, request] }));
      answer = interpret(reply, true);
    }
    if (typeof answer === "string") {
      throw new ModelError(
        "The model's reply was unusable, even after a request to repair it.",
        "Try again, or choose another model with --model.",
        { output: await this.quote(reply) },
      );
    }
    if (reply === cached) usage.cached++;
    else cache.set(key, reply);
    return { answer, reply };
  }

  private async send(prompt: Prompt): Promise<string> {
    const { settings, usage } = this.access;
    const complete = await connect(settings, this.repo);
    this.announceDestination();
    const attempt = (signal: AbortSignal) => {
      usage.requests++;
      return complete(prompt, signal);
    };
    try {
      const completion = await this.reporter.during(`Asking ${settings.model ?? "the model command"}`, () =>
        withRetries(attempt, settings.timeoutSeconds, (notice) => this.reporter.note(notice)),
      );
      usage.inputTokens += completion.inputTokens;
      usage.outputTokens += completion.outputTokens;
      if (completion.text.length > LIMITS.replyBytes) throw replyTooLarge();
      return this.redactor.withoutKey(completion.text);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      // A service can echo the key in its errors. A command's error comes last, after its progress.
      const output =
        settings.provider === "command"
          ? (await this.redactor.clean(error.output)).slice(-LONGEST_COMMAND_ERROR)
          : await this.quote(error.output);
      throw Object.assign(error, { output });
    }
  }

  private quote(text: string): Promise<string> {
    return this.redactor.opening(text, LONGEST_QUOTE);
  }

  /** Says where the code is going, once for each destination in a repository. */
  private announceDestination(): void {
    const { settings } = this;
    // A command is neither stored nor shown, as it may hold a token.
    const origin =
      settings.provider === "command" ? `command:${digest(settings.command)}` : new URL(settings.baseUrl).origin;
    const destination = settings.provider === "command" ? "your model command" : `${origin} (${settings.model})`;
    const file = new StoredFile(this.repo, {
      name: "destinations.json",
      version: 1,
      schema: z.object({ origins: z.array(z.string()) }),
      recovery: "Delete the file.",
    });
    const origins = file.read()?.origins ?? [];
    if (origins.includes(origin)) return;
    const terms =
      settings.provider === "gemini" ? " On Gemini's free tier, Google may train on it and people may read it." : "";
    this.reporter.note(
      `Sending code and commit messages from this repository to ${destination}.${terms} ` +
        "Secrets and the files in .rebase-ignore stay here, as `ai-rebase --show-prompt` shows. To send nothing, use --offline.",
    );
    file.write({ origins: [...origins, origin] });
  }
}
