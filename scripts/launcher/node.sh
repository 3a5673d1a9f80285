# shellcheck shell=bash
# Runs on the host's Node.js, installing and building first if that is due.
: "${home:?}" "${sources=}"

OLDEST_NODE=20.20

# The version and the path of the Node.js that runs this build, in a file with that binary's date. A build removes it.
node_record=$home/dist/launcher-node

# Sets $node_on_path, which `command -v` could only do from a subshell.
find_node() {
  local rest=$PATH: folder
  while [ -n "$rest" ]; do
    folder=${rest%%:*} rest=${rest#*:}
    node_on_path=${folder:-.}/node
    if [ -f "$node_on_path" ] && [ -x "$node_on_path" ]; then return 0; fi
  done
  return 1
}

# Sets $node_version and $recorded_version. A version manager's shim is never the recorded binary, so it is always asked.
read_node_version() {
  local binary=''
  recorded_version=''
  find_node || return 1
  { read -r recorded_version && IFS= read -r binary; } 2>/dev/null <"$node_record" || true
  if [ "$node_on_path" -ef "$binary" ] && [ ! "$binary" -nt "$node_record" ] && [ ! "$binary" -ot "$node_record" ]; then
    node_version=$recorded_version
  else
    node_version=$(node --version 2>/dev/null) || return 1
    # The same version was installed again.
    if [ "$node_on_path" -ef "$binary" ] && [ "$node_version" = "$recorded_version" ]; then touch -r "$binary" "$node_record" 2>/dev/null || true; fi
  fi
}

record_node() {
  local binary
  binary=$(node -p process.execPath </dev/null) &&
    printf '%s\n' "$node_version"$'\n'"$binary" >"$node_record" &&
    touch -r "$binary" "$node_record"
}

node_is_usable() {
  local major minor
  read_node_version || return 1
  major=${node_version#v} minor=${node_version#*.}
  major=${major%%.*} minor=${minor%%.*}
  [ "$major" -gt "${OLDEST_NODE%.*}" ] || { [ "$major" -eq "${OLDEST_NODE%.*}" ] && [ "$minor" -ge "${OLDEST_NODE#*.}" ]; }
}

# Npm writes its own record of an install last, so one that is older than the lock file is out of date.
install_dependencies() {
  local record=$home/node_modules/.package-lock.json
  if [ -d "$home/node_modules/esbuild" ] && [ -f "$record" ] && [ ! "$home/package-lock.json" -nt "$record" ]; then return; fi
  command -v npm >/dev/null || die 2 "npm is not installed." "Install it, as the first run needs it."
  say "Installing ai-rebase's dependencies. This happens once."
  (cd "$home" && npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error) </dev/null >&2 ||
    die 1 "The dependencies could not be installed." "Check your network, then run npm ci in $home."
}

# One find is quicker than bash's own walk, and sees the fractions of a second that bash 3.2 does not.
is_built() {
  [ -f "$home/dist/main.js" ] &&
    [ -z "$(cd "$home" && exec find "${sources[@]}" -newer dist/main.js)" ]
}

# Another version would run this build, but without its code cache. So a build that cannot be replaced will do.
is_built_for_other_node() {
  [ -n "$recorded_version" ] && [ "$recorded_version" != "$node_version" ] && [ -w "$home" ] && [ -w "$home/dist" ]
}

# Call node_is_usable first.
run_on_node() {
  if ! is_built || is_built_for_other_node; then
    install_dependencies
    node "$home/scripts/build.js" </dev/null >&2 || die 1 "ai-rebase could not be built." "Run npm ci in $home to see why."
  fi
  if [ ! -f "$node_record" ] && [ -w "$home/dist" ]; then record_node 2>/dev/null || true; fi
  exec node "$home/dist/main.js" "$@"
}
