# shellcheck shell=bash
# Finds out what kind of engine answers to `docker`, and what it takes to be the caller there.
: "${engine_socket=}"

describe_engine() {
  # Docker and Podman lay this out differently, so no one template reads both.
  engine=$(docker info --format '{{json .}}' 2>/dev/null) || engine=''
  system=$(uname -s)
}

engine_says() {
  local text
  for text; do
    case $engine in *"$text"*) return 0 ;; esac
  done
  return 1
}

engine_address() {
  if [ -n "${DOCKER_HOST:-}" ]; then
    printf '%s\n' "$DOCKER_HOST"
  else
    docker context inspect --format '{{.Endpoints.docker.Host}}' 2>/dev/null || true
  fi
}

engine_is_local() {
  case $engine_socket in unix://* | npipe://* | '') ;; *) false ;; esac
}

# `docker` is Podman's own client, as the podman-docker package makes it.
is_podman() {
  engine_says '"buildahVersion"'
}

is_rootless() {
  engine_says '"name=rootless"' '"rootless":true'
}

is_docker_desktop() {
  engine_says '"OperatingSystem":"Docker Desktop'
}

# Such an engine sees the folders that are shared with it, but neither our sockets nor our loopback.
in_virtual_machine() {
  [ "$system" != Linux ] || is_docker_desktop || engine_says '"serviceIsRemote":true' '"Name":"colima' '"Name":"lima-'
}

# Rootless Docker's "host" network is a namespace of its own.
can_join_loopback() {
  ! in_virtual_machine && { is_podman || ! is_rootless; }
}

# Docker Desktop for Linux shows the caller's files as root's, as a rootless engine does. Under WSL it does not.
caller_is_root_inside() {
  is_rootless || { [ "$system" = Linux ] && is_docker_desktop && ! uname -r | grep -qi microsoft; }
}

# shellcheck disable=SC2034 # The other parts of the launcher read $user.
choose_user() {
  local group
  user=$EUID:$(id -g)
  if is_podman && is_rootless; then
    docker_options+=(--userns keep-id)
    if ! in_virtual_machine; then docker_options+=(--group-add keep-groups); fi
  elif caller_is_root_inside; then
    user=0:0
  else
    for group in $(id -G); do docker_options+=(--group-add "$group"); done
    if engine_says '"name=userns"'; then docker_options+=(--userns host); fi
  fi
  docker_options+=(--user "$user")
  # The other way past SELinux, :z, would relabel the user's files for good.
  if engine_says '"name=selinux"' '"selinuxEnabled":true'; then docker_options+=(--security-opt label=disable); fi
}
