import { Failure } from "../runtime/failure.ts";

export interface Turn {
  role: "user" | "model";
  text: string;
}

export interface Prompt {
  system: string;
  /** Ends with a turn of the user's. */
  turns: readonly Turn[];
}

export interface Completion {
  text: string;
  inputTokens: number;
  outputTokens: number;
}

export interface ModelLimits {
  /** The most that one request may hold. */
  tokenBudget: number;
  timeoutSeconds: number;
}

export interface ServiceSettings extends ModelLimits {
  provider: "gemini" | "openai";
  model: string;
  baseUrl: string;
  apiKey: string | undefined;
}

export interface CommandSettings extends ModelLimits {
  provider: "command";
  command: string;
  /** Passed on as AI_REBASE_MODEL. */
  model: string | undefined;
  apiKey?: never;
}

export type ModelSettings = ServiceSettings | CommandSettings;

/** The turns as one text. Those after the first are headed, so that a model can tell which were its own. */
export function conversationOf({ turns }: Prompt): string {
  const headings = { model: "=== You answered ===", user: "=== The user replies ===" };
  return turns.map(({ role, text }, at) => (at === 0 ? text : `${headings[role]}\n${text}`)).join("\n\n");
}

export function plainText(prompt: Prompt): string {
  return `${prompt.system}\n\n${conversationOf(prompt)}`;
}

/** One request to one service. It throws a `ModelError` for anything but a whole answer. */
export type Complete = (prompt: Prompt, signal: AbortSignal) => Promise<Completion>;

/** What may help: sending again after a delay or a back-off, or sending less. */
export type Remedy = { kind: "wait"; seconds: number } | { kind: "back-off" } | { kind: "shrink"; tokens?: number };

export class ModelError extends Failure {
  readonly remedy: Remedy | undefined;

  constructor(message: string, hint: string, { remedy, output }: { remedy?: Remedy; output?: string } = {}) {
    super(message, `${hint} Or go on without a model: --offline.`, { output });
    this.remedy = remedy;
  }
}

/** On the high side for code, so that a request stays within its budget. */
export const BYTES_PER_TOKEN = 3;

export function estimateTokens({ system, turns }: Prompt): number {
  return Math.ceil(Buffer.byteLength(system + turns.map((turn) => turn.text).join("")) / BYTES_PER_TOKEN);
}
