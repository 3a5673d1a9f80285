import { parseArguments } from "../../src/cli/arguments.ts";
import { COMMANDS, FLAGS, flagsOf } from "../../src/cli/flags.ts";

/** Why the tool would refuse each `ai-rebase …` that a text quotes. */
export function refusedCommands(text) {
  return [...text.matchAll(/`(?:[^`]*(?:&&|\|) )?ai-rebase ([^`|&]*)`/g)].flatMap(([quoted, line]) => {
    try {
      parseArguments(line.match(/'[^']*'|\S+/g));
      return [];
    } catch (error) {
      // Prose may name a flag without its value.
      if (error.message.endsWith("needs a value.")) return [];
      return `${quoted}: ${error.message}`;
    }
  });
}

/** The flags that a command's output offers, with no other command named for them, and that it does not take. */
export function refusedFlags(args, text) {
  const command = args.find((arg) => Object.hasOwn(COMMANDS, arg)) ?? "tidy";
  const taken = flagsOf(command).map(([name]) => name);
  const namesCommand = new RegExp(`\\b(git|${Object.keys(COMMANDS).join("|")}|ai-rebase) [^.;]*--`);
  return text
    .split(/[.;] /)
    .filter((sentence) => !namesCommand.test(sentence))
    .flatMap((sentence) => [...sentence.matchAll(/(?<=^| )--([a-z-]+)/g)].map(([, name]) => name))
    .filter((name) => Object.hasOwn(FLAGS, name) && !taken.includes(name) && !args.includes(`--${name}`))
    .map((name) => `${command} does not take --${name}`);
}
