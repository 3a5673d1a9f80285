# shellcheck shell=bash
# Reads the settings that git has here, and gives them to the container. The image's git may be older, and would take a
# condition of includeIf that it does not know as false, so the git on this side follows the includes.

# Linux allows one variable 128 KB.
LONGEST_SETTINGS=100000

list_config_names() {
  config_names=$(git config --list --name-only 2>/dev/null) || true
}

# Most settings that the launcher asks for are unset, and this tells so without a git process for each.
# Git prints sections and keys in lower case.
some_config_name_has() {
  case $config_names in *"$1"*) ;; *) false ;; esac
}

# has_config PATTERN [VALUE_PATTERN]. The pattern starts with ^section\.
has_config() {
  local section=${1%%\\.*}
  some_config_name_has "${section#^}." && git config --get-regexp "$@" >/dev/null 2>&1
}

# setting VARIABLE KEY: the environment beats git config.
setting() {
  if [ -n "${!1:-}" ]; then
    printf '%s\n' "${!1}"
  elif some_config_name_has ai-rebase.; then
    git config "ai-rebase.$2" || true
  fi
}

# Sets $quoted to the text, as a string of git's config syntax.
quote_for_config() {
  local slash=\\ quote='"'
  quoted=${1//"$slash"/"$slash$slash"}
  quoted=${quoted//"$quote"/"$slash$quote"}
  quoted=${quoted//$'\n'/"${slash}n"}
  quoted=$quote$quoted$quote
}

# The system's and the user's settings as one config file, with each include replaced by what it gave.
resolved_settings() {
  local scope entry key rest quoted LC_ALL=C
  while IFS= read -r -d '' scope && IFS= read -r -d '' entry; do
    key=${entry%%$'\n'*}
    case $scope in local | worktree | command) continue ;; esac
    case $key in include.path | includeif.*.path) continue ;; esac
    rest=${key#*.}
    case $rest in
      *.*) quote_for_config "${rest%.*}" && printf '[%s %s]\n' "${key%%.*}" "$quoted" ;;
      *) printf '[%s]\n' "${key%%.*}" ;;
    esac
    if [ "$key" = "$entry" ]; then
      printf '%s\n' "${key##*.}"
    else
      quote_for_config "${entry#*$'\n'}" && printf '%s = %s\n' "${key##*.}" "$quoted"
    fi
  done < <(git config --list --show-scope -z 2>/dev/null)
  # A virtual machine's file sharing makes up the owners. The git on this side has judged the real ones.
  if in_virtual_machine; then printf '[safe]\ndirectory = *\n'; fi
}

# The repository's own settings cannot be replaced. What they include is mounted, and entry.sh compares the outcome.
mount_repository_settings() {
  local scope origin top previous=''
  top=$(git rev-parse --show-toplevel 2>/dev/null) || return 0
  while IFS= read -r -d '' scope && IFS= read -r -d '' origin && IFS= read -r -d '' _; do
    case $scope in local | worktree | command) ;; *) continue ;; esac
    [ "$origin" != "$previous" ] || continue
    previous=$origin
    case $origin in file:/*) mount_private "${origin#file:}" ;; file:*) mount_private "$top/${origin#file:}" ;; esac
  done < <(git config --list --name-only --show-scope --show-origin -z 2>/dev/null)
  need settings "$(git config --list --show-scope | LC_ALL=C grep -aE '^(local|worktree|command)' | cksum | cut -d ' ' -f 1)"
}

is_too_long() {
  local LC_ALL=C
  [ ${#1} -gt "$LONGEST_SETTINGS" ]
}

# Settings may hold a token, so they travel in a variable, and entry.sh keeps them in memory.
pass_configuration() {
  local settings
  settings=$(resolved_settings)
  if is_too_long "$settings"; then use_host "your git settings are too long to pass on"; fi
  export LAUNCHER_GIT_CONFIG=$settings
  docker_options+=(--env LAUNCHER_GIT_CONFIG)
  mount_repository_settings
  mount_configured_files mount_copy '^core\.(excludes|attributes)file$'
  mount_copy "${XDG_CONFIG_HOME:-$HOME/.config}/git/ignore"
  mount_copy "${XDG_CONFIG_HOME:-$HOME/.config}/git/attributes"
}
