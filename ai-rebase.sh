#!/usr/bin/env bash
# Runs ai-rebase in Docker, or on this machine's Node.js when Docker cannot do the job. See docs/docker.md.
# Written for bash 3.2 and BSD tools, which is what macOS has.
# Every process and subshell before Node.js starts adds to each command's time, so that path keeps to builtins.
set -euo pipefail

self=${BASH_SOURCE[0]}
case $self in /*) ;; *) self=$PWD/${self#./} ;; esac
while [ -L "$self" ]; do
  target=$(readlink "$self")
  case $target in
    /*) self=$target ;;
    *) self=${self%/*}/$target ;;
  esac
done
home=${self%/*}
# Node.js and cd would read link/.. as text, and not as the system does.
case $home/ in */../*) home=$(cd -P -- "$home" && pwd) ;; esac

# shellcheck source=scripts/launcher/common.sh
. "$home/scripts/launcher/common.sh"
# shellcheck source=scripts/launcher/node.sh
. "$home/scripts/launcher/node.sh"

load_docker_parts() {
  # shellcheck source=scripts/launcher/needs-host.sh
  . "$home/scripts/launcher/needs-host.sh"
  # shellcheck source=scripts/launcher/engine.sh
  . "$home/scripts/launcher/engine.sh"
  # shellcheck source=scripts/launcher/network.sh
  . "$home/scripts/launcher/network.sh"
  # shellcheck source=scripts/launcher/mounts.sh
  . "$home/scripts/launcher/mounts.sh"
  # shellcheck source=scripts/launcher/git-config.sh
  . "$home/scripts/launcher/git-config.sh"
  # shellcheck source=scripts/launcher/ssh.sh
  . "$home/scripts/launcher/ssh.sh"
  # shellcheck source=scripts/launcher/image.sh
  . "$home/scripts/launcher/image.sh"
  # shellcheck source=scripts/launcher/docker.sh
  . "$home/scripts/launcher/docker.sh"
}

engine_answers() {
  command -v docker >/dev/null && docker version >/dev/null 2>&1
}

# Prints the engine's address, and then the name of our image if the engine has it. Runs beside choose_runtime.
look_ahead() {
  engine_socket=$(engine_address)
  printf '%s\n' "$engine_socket"
  if engine_is_local && [ -z "${DOCKER_IMAGE_NAME:-}" ]; then find_own_image; fi
}

# Sets $reason if the run needs the host. It reads look_ahead from descriptor 9, each line as late as it can.
choose_runtime() {
  list_config_names
  describe_engine
  IFS= read -r engine_socket <&9 || engine_socket=$(engine_address)
  reason=$(reason_to_use_host) found_image=''
  [ -n "$reason" ] || read -r found_image <&9 || true
}

may_use_host() {
  [ "$runtime" != docker ] && node_is_usable
}

# use_host REASON. Only for a command that has not started: it is about to run from the beginning.
use_host() {
  may_use_host || die 2 "This cannot run in Docker: $1." \
    "Run it on this machine instead: install Node.js $OLDEST_NODE or newer, and leave AI_REBASE_RUNTIME unset."
  say "Running on this machine's Node.js, not in Docker: $1."
  remove_scratch
  unset LAUNCHER_GIT_CONFIG
  trap - EXIT INT TERM HUP
  run_on_node ${arguments[@]+"${arguments[@]}"}
}

# docker_failed REASON HINT
docker_failed() {
  may_use_host || die 1 "Docker failed: $1." "$2"
  use_host "$1"
}

# It would turn `git config`, and no other command of git's, to another file.
unset GIT_CONFIG
arguments=("$@")
command -v git >/dev/null || die 2 "git is not installed." "Install git 2.39 or newer."

runtime=${AI_REBASE_RUNTIME:-}
case $runtime in
  node) ;;
  docker | '')
    if engine_answers; then
      load_docker_parts
      read_arguments "$@"
      choose_runtime 9< <(look_ahead </dev/null 2>/dev/null)
      if [ -n "$reason" ]; then use_host "$reason"; else run_in_docker "$@"; fi
    elif [ "$runtime" = docker ]; then
      die 2 "AI_REBASE_RUNTIME is docker, but no Docker engine answers." "Start Docker, or unset AI_REBASE_RUNTIME."
    fi
    ;;
  *) die 2 "AI_REBASE_RUNTIME is $runtime." "Set it to docker or node, or unset it." ;;
esac

node_is_usable || die 2 "ai-rebase needs Docker or Node.js $OLDEST_NODE or newer, and found neither working." \
  "Install Node.js with npm (https://nodejs.org), or install and start Docker (https://docs.docker.com/get-docker/)."
run_on_node "$@"
