import { refusal } from "../runtime/failure.ts";
import { didYouMean } from "../runtime/nearest.ts";
import type { Invocation } from "./arguments.ts";
import { COMMANDS, type Command, EXIT_CODES, flagsOf } from "./flags.ts";
import { wayFor } from "./other-words.ts";
import { widthOfStream } from "./text.ts";

const FOOTER = `With GEMINI_API_KEY set, Gemini advises; without it, the offline advisor does.
Exit codes: ${Object.entries(EXIT_CODES)
  .map((entry) => entry.join(" "))
  .join(", ")}.`;

/** It has to fit a terminal of 80 by 24. */
function overview(): string {
  const commands = Object.entries(COMMANDS)
    .filter(([name]) => name !== "help")
    .map(([, { usage, summary }]) => `  ${usage.padEnd(21)}${summary}`);
  return `Usage: ai-rebase [command] [flags]

${commands.join("\n")}

  --dry-run  Only show what would be done    -y, --yes  Do not ask to confirm
  --offline  Ask no model                    --json     Print one JSON object

Every rewrite makes a backup first, and \`ai-rebase undo\` takes it back.
\`ai-rebase help COMMAND\` has all flags and examples; start with \`help tidy\`.`;
}

async function pageOf(command: Command): Promise<string> {
  const { default: yargs } = await import("yargs");
  const { usage, summary, examples } = COMMANDS[command];
  const help = yargs([]).scriptName("ai-rebase").locale("en").help(false).version(false).epilogue(FOOTER);
  help.wrap(widthOfStream(process.stdout)).usage(`Usage: ai-rebase ${usage} [flags]\n\n${summary}.`);
  const flags = flagsOf(command);
  const ownFirst = [...flags.filter(([, { only }]) => only), ...flags.filter(([, { only }]) => !only)];
  for (const [name, { description, value, alias, only }] of ownFirst) {
    const group = only ? `Flags of ${command}:` : "Shared flags:";
    help.option(name, {
      group,
      description: value ? `${value}: ${description}` : description,
      ...(alias && { alias }),
    });
  }
  for (const [args, meaning] of examples) help.example(`ai-rebase ${args}`, meaning);
  return help.getHelp();
}

function commandNamed(word: string): Command {
  const names = Object.keys(COMMANDS) as Command[];
  const command = names.find((name) => name === (word === "sy" ? "sync" : word));
  if (command) return command;
  throw refusal(
    `There is no command named ${word}.`,
    wayFor(word) ?? `${didYouMean(word, names)}See \`ai-rebase --help\`.`,
  );
}

export async function helpText({ command, implied, operand }: Invocation): Promise<string> {
  if (command === "help") return operand === undefined ? overview() : pageOf(commandNamed(operand));
  return implied ? overview() : pageOf(command);
}
