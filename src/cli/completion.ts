import { refusal } from "../runtime/failure.ts";
import { COMMANDS, type Command, FLAGS, type Flag, FORMATS, flagsOf, PROVIDERS } from "./flags.ts";

const NAMES = Object.keys(COMMANDS) as Command[];
const BRANCHES = "git for-each-ref --format='%(refname:short)' refs/heads refs/remotes 2>/dev/null";

function flagWords(command: Command): string {
  return flagsOf(command)
    .map(([name]) => `--${name}`)
    .join(" ");
}

/** The words that name each command but tidy, which needs none. */
const NAMED = NAMES.filter((name) => name !== "tidy").map((name) => ({
  name,
  words: name === "sync" ? [name, "sy"] : [name],
}));

const FLAG_CASES = NAMED.map(({ name, words }) => `      ${words.join(" | ")}) flags="${flagWords(name)}" ;;`);

// Branch names are compared as text. Given to `compgen -W`, one with $(...) in it would be run.
const BASH = `_ai_rebase() {
  local current=\${COMP_WORDS[COMP_CWORD]} words word flags="${flagWords("tidy")}" command=''
  COMPREPLY=()
  for word in "\${COMP_WORDS[@]:1:$((COMP_CWORD - 1))}"; do
    if [[ $word == -- ]]; then return; elif [[ $command ]]; then continue; fi
    case $word in
      tidy) ;;
${FLAG_CASES.join("\n")}
      *) continue ;;
    esac
    command=$word
  done
  case "\${COMP_WORDS[COMP_CWORD - 1]}:$current" in
    --plan:* | --save-plan:* | --entry:* | -e:*) return ;;
    --fold:*) words="sure likely" ;;
    --provider:*) words="${PROVIDERS.join(" ")}" ;;
    --format:*) if [[ $command == changes ]]; then words="text markdown"; else words="${FORMATS.join(" ")}"; fi ;;
    *:-*) words=$flags ;;
    completion:*) words="bash zsh fish" ;;
    help:*) words="${NAMES.join(" ")}" ;;
    *) words="${NAMES.join(" ")} $(${BRANCHES})" ;;
  esac
  while read -r word; do
    if [[ $word == "$current"* ]]; then COMPREPLY+=("$(printf %q "$word")"); fi
  done < <(printf '%s\\n' "$words" | tr ' ' '\\n')
}
_git_ai_rebase() { _ai_rebase; }
complete -o default -F _ai_rebase ai-rebase ai-rebase.sh`;

const ZSH_SETUP = `whence compdef >/dev/null || { autoload -U compinit && compinit; }
autoload -U +X bashcompinit && bashcompinit`;

function fish(): string {
  const seen = (commands: typeof NAMED) =>
    `__fish_seen_subcommand_from ${commands.flatMap(({ words }) => words).join(" ")}`;
  const flags = Object.entries<Flag>(FLAGS).map(([name, { description, value, only, alias }]) => {
    const test = only?.includes("tidy")
      ? `not ${seen(NAMED.filter((command) => !only.includes(command.name)))}`
      : only && seen(NAMED.filter((command) => only.includes(command.name)));
    const parts = [test && `-n '${test}'`, alias && `-s ${alias}`, `-l ${name}`, value && "-r", `-d "${description}"`];
    return `complete -c ai-rebase ${parts.filter(Boolean).join(" ")}`;
  });
  return [`complete -c ai-rebase -f -a "${NAMES.join(" ")} (${BRANCHES})"`, ...flags].join("\n");
}

export function completionScript(shell: string | undefined): string {
  if (shell === "bash") return BASH;
  if (shell === "zsh") return `${ZSH_SETUP}\n${BASH}`;
  if (shell === "fish") return fish();
  throw refusal("Name a shell: bash, zsh or fish.", "For example: ai-rebase completion bash >> ~/.bashrc");
}
