import { MODEL_KEYS } from "../runtime/child-environment.ts";
import { LIMITS } from "../runtime/limits.ts";
import { runShellGroup } from "../runtime/shell-group.ts";
import { withTempDir } from "../store/exclusive.ts";
import { OutputTail } from "../verify/runner.ts";
import {
  BYTES_PER_TOKEN,
  type CommandSettings,
  type Complete,
  estimateTokens,
  ModelError,
  plainText,
} from "./client.ts";
import { replyTooLarge } from "./errors.ts";

const NOT_FOUND = 127;

function hintFor(ending: number | string, output: string): string {
  if (ending === NOT_FOUND)
    return "It runs in an empty folder, so name the program by its full path, or put it on PATH.";
  const missed = MODEL_KEYS.find((name) => process.env[name] && output.includes(name));
  return missed
    ? `${missed} is not passed to it. Put the key in the client's own settings, or choose its service with --provider.`
    : "Try it by hand: it must read a prompt on standard input, and print the reply.";
}

function failed(ending: number | string, output: string): ModelError {
  const how = typeof ending === "number" ? `failed with exit code ${ending}` : `was ended by ${ending}`;
  return new ModelError(`The model command ${ending === 0 ? "printed no reply" : how}.`, hintFor(ending, output), {
    output,
  });
}

/** Each request runs in a new empty folder, where a client finds no project to read and no settings to obey. */
export function commandClient({ command, model }: CommandSettings, folderPrefix: string): Complete {
  return (prompt, signal) =>
    withTempDir(folderPrefix, async (folder) => {
      const pieces: Buffer[] = [];
      const errors = new OutputTail();
      const overflow = new AbortController();
      let size = 0;
      const ending = await runShellGroup(command, {
        folder,
        signal: AbortSignal.any([signal, overflow.signal]),
        input: `${plainText(prompt)}\n`,
        variables: { AI_REBASE_MODEL: model, PWD: folder, OLDPWD: undefined },
        onStdout: (piece) => {
          size += piece.length;
          if (size > LIMITS.replyBytes) overflow.abort();
          else pieces.push(piece);
        },
        onStderr: (piece) => errors.add(piece),
      });
      if (overflow.signal.aborted) throw replyTooLarge();
      const text = Buffer.concat(pieces).toString();
      // Some clients print their errors on standard output.
      if (ending !== 0 || !text.trim()) throw failed(ending, errors.toString().trim() || text.trim());
      return { text, inputTokens: estimateTokens(prompt), outputTokens: Math.ceil(size / BYTES_PER_TOKEN) };
    });
}
