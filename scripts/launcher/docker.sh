# shellcheck shell=bash
# Runs the image as the caller.
: "${home:?}" "${image=}" "${program=}" "${unshared=}"

# Both are removed at the end, so neither may come from the environment.
scratch='' passing_cache=''

# Passed by name, so that no value shows in a process list.
PASSED_VARIABLES='^(GEMINI_|OPENAI_|AI_REBASE_|GIT_(AUTHOR_|COMMITTER_|CONFIG_|NOTES_|DIR$|WORK_TREE$|TERMINAL_PROMPT$)|(EMAIL|HOME|XDG_CONFIG_HOME|NO_COLOR|TERM|TZ|NODE_USE_SYSTEM_CA|(HTTPS?|ALL|NO)_PROXY|(https?|all|no)_proxy)$)'

# The home folder is the one place that every engine sees. Each run's folder is named after its process.
make_scratch() {
  local folder prefix
  cache=$HOME/.cache/ai-rebase
  if ! mkdir -p "$cache" 2>/dev/null || [ ! -w "$cache" ]; then
    cache=$(mktemp -d "${TMPDIR:-/tmp}/ai-rebase-launcher.XXXXXX") || docker_failed "there is no folder to write to" "Check HOME."
    passing_cache=$cache
  fi
  # The home folder may itself be a work tree.
  echo '*' >"$cache/.gitignore"
  prefix=$cache/run-$(uname -n)-
  for folder in "$prefix"*; do
    folder=${folder#"$prefix"}
    case ${folder%%.*} in '' | *[!0-9]*) continue ;; esac
    kill -0 "${folder%%.*}" 2>/dev/null || rm -rf "$prefix$folder"
  done
  scratch=$(mktemp -d "$prefix$$.XXXXXX")
  mkdir "$scratch/shared"
  : >"$scratch/shared/needs"
  cp "$home/scripts/launcher/entry.sh" "$scratch/shared/"
  bind "$scratch/shared" /run/ai-rebase rw
}

remove_scratch() {
  rm -rf ${scratch:+"$scratch"} ${passing_cache:+"$passing_cache"}
}

# The user's editor is on this side. When the container asks, the Docker client is held while it runs.
serve_editor() {
  local bridge=$scratch/shared editor client file status
  editor=$(git var GIT_EDITOR 2>/dev/null) || editor=false
  while [ -d "$bridge" ] && kill -0 $$ 2>/dev/null; do
    if [ -e "$bridge/request" ]; then
      rm "$bridge/request"
      client=$(cat "$scratch/client") status=0
      for file in "$bridge"/file/*; do break; done
      kill -STOP "$client"
      sleep 0.1
      (
        unset GEMINI_API_KEY OPENAI_API_KEY
        modes=$(stty -g) && stty sane
        trap 'stty "$modes"' EXIT
        [ ! -L "$file" ] && sh -c "$editor \"\$@\"" editor "$file"
      ) </dev/tty >/dev/tty || status=$?
      kill -CONT "$client"
      echo "$status" >"$bridge/status" && mv "$bridge/status" "$bridge/reply"
    fi
    sleep 0.2
  done
}

# A container's terminal merges standard output with standard error, so results for a pipe travel in a file.
run_on_terminal() {
  local results=$scratch/shared/results
  if [ ! -t 1 ]; then : >"$results"; fi
  serve_editor >/dev/null 2>&1 &
  # shellcheck disable=SC2016 # $$ is the id that the Docker client is about to have.
  sh -c 'echo $$ >"$0" && exec "$@"' "$scratch/client" docker run --interactive --tty --env GIT_EDITOR=host-editor "$@" >&2 || status=$?
  if [ -f "$results" ]; then cat "$results"; fi
}

# In the background, so that a signal sent to this script alone is passed on at once.
run_unattended() {
  docker run "$@" </dev/null &
  local client=$!
  trap 'interrupted=yes; kill -TERM "$client" 2>/dev/null || true' INT TERM HUP
  while status=0 && wait "$client" || status=$?; kill -0 "$client" 2>/dev/null; do :; done
}

choose_options() {
  local name
  choose_user
  mount_repository
  if reaches_remotes; then mount_local_remotes; fi
  mount_plan_files
  pass_configuration
  mount_user
  pass_certificates
  if reaches_remotes; then mount_credentials; fi
  if [ -n "$unshared" ]; then use_host "the engine cannot see $unshared, and it is too private to copy"; fi
  if has_flag --verify-image; then mount_engine; fi
  for name in $(compgen -e); do
    case $name in GIT_CONFIG_SYSTEM | GIT_CONFIG_GLOBAL) continue ;; esac
    if [[ $name =~ $PASSED_VARIABLES ]]; then docker_options+=(--env "$name"); fi
  done
  # The home folder is not there to be written to.
  docker_options+=(--env npm_config_cache=/tmp/npm)
  if [ -z "${TZ:-}" ] && name=$(readlink /etc/localtime); then docker_options+=(--env "TZ=${name##*/zoneinfo/}"); fi
  choose_network
}

run_in_docker() {
  local status=0 interrupted='' run=run_unattended
  trap remove_scratch EXIT
  trap 'exit 130' INT TERM HUP
  make_scratch
  ensure_image
  choose_options
  if [ -t 0 ] && [ -t 2 ]; then run=run_on_terminal; fi
  "$run" --rm --init "${docker_options[@]}" --entrypoint sh "$image" /run/ai-rebase/entry.sh "${program[@]}" "$@"

  # An exit code cannot say whether the program ran. The claim can, and taking it keeps a late container from starting.
  if [ "$status" != 0 ] && mkdir "$scratch/shared/claim" 2>/dev/null; then
    case $interrupted$status in yes* | 130 | 143) exit 130 ;; esac
    if [ -f "$scratch/shared/declined" ]; then use_host "$(cat "$scratch/shared/declined")"; fi
    docker_failed "the container could not be started" "See Docker's message above, or use AI_REBASE_RUNTIME=node."
  fi
  deliver_saved_plan
  case $status in
    125 | 126 | 127) die 1 "Docker failed while ai-rebase was running." "See its message above, and check git status before you try again." ;;
    143) exit 130 ;;
  esac
  exit "$status"
}
