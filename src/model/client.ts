import { Failure } from "../base/failure.ts";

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

export interface ModelSettings {
  provider: "gemini" | "openai";
  model: string;
  baseUrl: string;
  apiKey: string | undefined;
  /** The most that one request may hold. */
  tokenBudget: number;
  timeoutSeconds: number;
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
