# shellcheck shell=bash
# A private Docker engine for a Debian machine that has none, and a base image that needs no registry.
# Its data stays in one folder between runs, so only the first start is slow.

engine_folder=/var/tmp/ai-rebase-ci-engine
engine_pid=

engine_answers() {
  docker version >/dev/null 2>&1
}

launch_engine() {
  mkdir -p "$engine_folder" && chmod 755 "$engine_folder" || return
  # A killed engine leaves process ids there, which may be somebody else's by now.
  rm -f "$engine_folder/dockerd.pid" "$engine_folder/run/containerd/containerd.pid"
  # Containers share the host's network, so the machine's routes and firewall stay as they are.
  cat >"$engine_folder/daemon.json" <<EOF
{
  "hosts": ["$DOCKER_HOST"],
  "data-root": "$engine_folder/lib",
  "exec-root": "$engine_folder/run",
  "pidfile": "$engine_folder/dockerd.pid",
  "bridge": "none",
  "iptables": false,
  "ip-forward": false,
  "ip-masq": false
}
EOF
  dockerd --config-file "$engine_folder/daemon.json" </dev/null &>"$engine_folder/dockerd.log" &
  engine_pid=$!
  local deadline=$((SECONDS + 90))
  until engine_answers; do
    if ((SECONDS > deadline)) || ! kill -0 "$engine_pid" 2>/dev/null; then
      tail -n 20 "$engine_folder/dockerd.log" >&2
      return 1
    fi
    sleep 1
  done
}

# Fills a folder with what the Dockerfile needs of a node image: Debian, Node.js, npm and a user `node`.
# The release is this machine's, because its Node.js is copied in.
assemble_base() {
  local tree=$1 release npm_folder
  release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  npm_folder=$(dirname "$(dirname "$(realpath "$(command -v npm)")")")
  debootstrap --variant=minbase "$release" "$tree" >/dev/null &&
    cp "$(node -p process.execPath)" "$tree/usr/local/bin/node" &&
    cp -RL "$npm_folder" "$tree/opt/npm" &&
    ln -s /opt/npm/bin/npm-cli.js "$tree/usr/local/bin/npm" &&
    cat ${NODE_EXTRA_CA_CERTS:+"$NODE_EXTRA_CA_CERTS"} /etc/ssl/certs/ca-certificates.crt >"$tree/opt/authorities.pem" &&
    chroot "$tree" useradd -m -u 1000 node
}

import_base() {
  local tree status=0
  tree=$(mktemp -d "$engine_folder/base.XXXXXX") && chmod 755 "$tree" || return
  assemble_base "$tree" &&
    tar -cf - -C "$tree" . | docker import --change 'ENV NODE_EXTRA_CA_CERTS=/opt/authorities.pem' - "$1" ||
    status=$?
  rm -rf --one-file-system "$tree"
  return "$status"
}

# Points the environment at the private engine. Fails if there can be none.
use_private_engine() {
  [ "$(id -u)" = 0 ] || return
  install_missing dockerd:docker.io debootstrap:debootstrap || return
  export DOCKER_HOST=unix://$engine_folder/docker.sock AI_REBASE_DOCKER_NETWORK=host
  AI_REBASE_BASE_IMAGE=ai-rebase-ci-base:$(node --version)
  export AI_REBASE_BASE_IMAGE
  engine_answers || launch_engine || return
  docker image inspect "$AI_REBASE_BASE_IMAGE" &>/dev/null || import_base "$AI_REBASE_BASE_IMAGE"
}

# An engine that was running before is left running.
stop_private_engine() {
  [ -n "$engine_pid" ] || return 0
  kill "$engine_pid" 2>/dev/null || true
  wait "$engine_pid" || true
  engine_pid=
}
