import { refusal } from "../runtime/failure.ts";
import { COMMANDS, type Command, FORMATS, flagsOf, PROVIDERS } from "./flags.ts";

const NAMES = Object.keys(COMMANDS) as Command[];
const BRANCHES = "git for-each-ref --format='%(refname:short)' refs/heads refs/remotes 2>/dev/null";

function flagWords(command: Command): string {
  return flagsOf(command)
    .map(([name]) => `--${name}`)
    .join(" ");
}

// Branch names are compared as text. Given to `compgen -W`, one with $(...) in it would be run.
const BASH = `_ai_rebase() {
  local current=\${COMP_WORDS[COMP_CWORD]} words word
  COMPREPLY=()
  case "\${COMP_WORDS[COMP_CWORD - 1]}:$current: \${COMP_WORDS[*]} " in
    --plan:* | --save-plan:*) return ;;
    --provider:*) words="${PROVIDERS.join(" ")}" ;;
    --format:*) words="${FORMATS.join(" ")}" ;;
    completion:*) words="bash zsh fish" ;;
    *:-*" sync "* | *:-*" sy "*) words="${flagWords("sync")}" ;;
    *:-*" check "*) words="${flagWords("check")}" ;;
    *:-*" undo "* | *:-*" redo "* | *:-*" log "* | *:-*" hotspots "*) words="${flagWords("undo")}" ;;
    *:-*) words="${flagWords("tidy")}" ;;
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
  const flags = (["tidy", "sync", "check"] as const).flatMap((command) =>
    flagsOf(command).flatMap(([name, { description, value, only }]) => {
      if (!only && command !== "tidy") return [];
      const words = { tidy: "sync sy check", sync: "sync sy", check: "check" }[command];
      const condition = only ? ` -n '${command === "tidy" ? "not " : ""}__fish_seen_subcommand_from ${words}'` : "";
      return `complete -c ai-rebase${condition} -l ${name}${value ? " -r" : ""} -d "${description}"`;
    }),
  );
  return [`complete -c ai-rebase -f -a "${NAMES.join(" ")} (${BRANCHES})"`, ...flags].join("\n");
}

export function completionScript(shell: string | undefined): string {
  if (shell === "bash") return BASH;
  if (shell === "zsh") return `${ZSH_SETUP}\n${BASH}`;
  if (shell === "fish") return fish();
  throw refusal("Name a shell: bash, zsh or fish.", "For example: ai-rebase completion bash >> ~/.bashrc");
}
