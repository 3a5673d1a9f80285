import type { FoldLevel } from "../advice/advisor.ts";
import { FOLD_LEVELS } from "../advice/advisor.ts";
import type { Config } from "../git/config.ts";
import type { ModelLimits, ModelSettings } from "../model/client.ts";
import { refusal } from "../runtime/failure.ts";
import { didYouMean } from "../runtime/nearest.ts";
import type { VerifySettings } from "../verify/verifier.ts";
import { type Flags, PROVIDERS } from "./flags.ts";

const LONGEST_TIMEOUT_SECONDS = 86_400;

/** Reads settings: a flag beats the environment, which beats `git config ai-rebase.*`. None comes from a tracked file. */
export class Settings {
  private readonly flags: Flags;
  private readonly config: Config;

  constructor(flags: Flags, config: Config) {
    this.flags = flags;
    this.config = config;
  }

  get instructions(): string[] {
    return this.config.all("ai-rebase.instructions");
  }

  get foldLevel(): FoldLevel {
    const name = this.flags.fold ?? this.config.get("ai-rebase.fold")?.trim() ?? "sure";
    const level = FOLD_LEVELS.find((known) => known === name);
    if (level) return level;
    throw refusal(`${this.flags.fold ? "--fold" : "ai-rebase.fold"} is "${name}".`, "Choose sure or likely.");
  }

  /** Nothing chose a provider, and there is no key to default to Gemini with. */
  get isOfflineByDefault(): boolean {
    return this.chosenProvider() === undefined && !this.fromEnvironment("GEMINI_API_KEY");
  }

  /** Undefined selects the offline advisor. */
  model(): ModelSettings | undefined {
    const provider = this.chosenProvider() ?? (this.isOfflineByDefault ? "offline" : "gemini");
    if (provider === "offline") return undefined;
    const settings = this[provider]();
    const variable = `${provider.toUpperCase()}_API_KEY`;
    if (provider === "gemini" && !settings.apiKey) {
      throw refusal(
        "Gemini needs a key, and GEMINI_API_KEY is not set.",
        "Set it, or go on without a model: --offline.",
      );
    }
    if (/[^!-~]/.test(settings.apiKey ?? "")) {
      throw refusal(
        `${variable} has a space, a line break or another stray character in it.`,
        "Copy the key again, or use --offline.",
      );
    }
    return settings;
  }

  /** For --show-prompt, which sends nothing and so needs no key. */
  modelForPreview(): ModelSettings {
    const provider = this.chosenProvider() ?? "offline";
    return provider === "offline" ? this.gemini() : this[provider]();
  }

  /** `configured` also takes the command from the environment or git config. */
  verify({ configured }: { configured: boolean }): VerifySettings | undefined {
    const { flags } = this;
    const asked = flags.verify ?? flags["verify-each"] ?? flags["verify-image"];
    if (flags["no-verify"] || !(asked || configured)) return undefined;
    const command = flags.verify ?? this.read("AI_REBASE_VERIFY", "verify");
    if (command === undefined && asked) {
      const flag = flags["verify-each"] ? "--verify-each" : "--verify-image";
      throw refusal(`${flag} needs a command to run.`, "Add --verify COMMAND, or set `git config ai-rebase.verify`.");
    }
    if (command === undefined) return undefined;
    return {
      command,
      each: flags["verify-each"] ?? this.config.flag("ai-rebase.verifyEach") ?? false,
      image: flags["verify-image"] ?? this.read("AI_REBASE_VERIFY_IMAGE", "verifyImage"),
      network: this.fromEnvironment("AI_REBASE_DOCKER_NETWORK"),
      timeoutSeconds: this.number("AI_REBASE_VERIFY_TIMEOUT", "verifyTimeout", 1800, 1, LONGEST_TIMEOUT_SECONDS),
    };
  }

  private chosenProvider(): (typeof PROVIDERS)[number] | undefined {
    const name = this.flags.offline ? "offline" : (this.flags.provider ?? this.read("AI_REBASE_PROVIDER", "provider"));
    const provider = PROVIDERS.find((known) => known === name);
    if (provider || name === undefined) return provider;
    throw refusal(
      `There is no provider named ${name}.`,
      `${didYouMean(name, PROVIDERS)}Choose gemini, openai, command or offline.`,
    );
  }

  private gemini(): ModelSettings {
    return {
      provider: "gemini",
      model: this.flags.model ?? this.read("GEMINI_MODEL", "model") ?? "gemini-flash-latest",
      baseUrl: this.url("GEMINI_BASE_URL", "geminiBaseUrl") ?? "https://generativelanguage.googleapis.com",
      apiKey: this.fromEnvironment("GEMINI_API_KEY"),
      ...this.bounds(),
    };
  }

  private openai(): ModelSettings {
    const model = this.flags.model ?? this.read("OPENAI_MODEL", "model");
    const baseUrl = this.url("OPENAI_BASE_URL", "openaiBaseUrl");
    if (!baseUrl)
      throw refusal(
        "The openai provider needs an address.",
        "Set OPENAI_BASE_URL; Ollama's is http://localhost:11434/v1.",
      );
    if (!model) throw refusal("The openai provider needs a model.", "Pass --model NAME, or set OPENAI_MODEL.");
    return { provider: "openai", model, baseUrl, apiKey: this.fromEnvironment("OPENAI_API_KEY"), ...this.bounds() };
  }

  private command(): ModelSettings {
    const command = this.read("AI_REBASE_COMMAND", "command");
    if (!command) {
      throw refusal(
        "The command provider needs a command to run.",
        "Set AI_REBASE_COMMAND or `git config ai-rebase.command` to one that reads a prompt and prints the reply.",
      );
    }
    return {
      provider: "command",
      command,
      model: this.flags.model ?? this.read("AI_REBASE_MODEL", "model"),
      ...this.bounds(),
    };
  }

  private bounds(): ModelLimits {
    return {
      tokenBudget: this.number("AI_REBASE_TOKEN_BUDGET", "tokenBudget", 100_000, 2000, 10_000_000),
      timeoutSeconds: this.number("AI_REBASE_TIMEOUT", "timeout", 120, 1, LONGEST_TIMEOUT_SECONDS),
    };
  }

  private fromEnvironment(variable: string): string | undefined {
    return process.env[variable]?.trim() || undefined;
  }

  private read(variable: string, key: string): string | undefined {
    return this.fromEnvironment(variable) ?? (this.config.get(`ai-rebase.${key}`)?.trim() || undefined);
  }

  private sourceOf(variable: string, key: string): string {
    return this.fromEnvironment(variable) ? variable : `ai-rebase.${key}`;
  }

  private url(variable: string, key: string): string | undefined {
    const text = this.read(variable, key);
    if (text === undefined || (/^https?:\/\//.test(text) && URL.canParse(text))) return text?.replace(/\/+$/, "");
    throw refusal(`${this.sourceOf(variable, key)} is not a web address.`, "It must start with http:// or https://.");
  }

  private number(variable: string, key: string, fallback: number, least: number, most: number): number {
    const text = this.read(variable, key) ?? String(fallback);
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw refusal(
      `${this.sourceOf(variable, key)} is "${text}".`,
      `Set it to a whole number from ${least} to ${most}.`,
    );
  }
}
