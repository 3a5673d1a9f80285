# shellcheck shell=sh
# Runs first in the container, from the folder that it shares with the launcher. It tries what only the container can
# tell, and starts the program if all is well. Up to the claim nothing has changed, so the launcher may still use Node.js.
shared=${0%/*}

decline() {
  printf '%s\n' "$*" >"$shared/declined"
  exit 125
}

export GIT_CONFIG_NOSYSTEM=1 GIT_CONFIG_GLOBAL=/dev/shm/gitconfig
printf '%s\n' "$LAUNCHER_GIT_CONFIG" >"$GIT_CONFIG_GLOBAL" || decline "the container has no place for your git settings"
unset LAUNCHER_GIT_CONFIG

# Beside the other checks. It reaches no network, so Node.js is spared reading certificates.
if [ "$1" = ai-rebase ]; then NODE_EXTRA_CA_CERTS='' ai-rebase --version; else command -v "$1"; fi </dev/null >/dev/null &
trial=$!

while read -r need path; do
  case $need in
    repository)
      fault=$(git -C "$path" rev-parse --git-dir 2>&1 >/dev/null) ||
        decline "the image's $(git version | cut -d ' ' -f 1,3) cannot open $path ($(printf '%s' "$fault" | tr -s '\n\t' '  '))"
      ;;
    settings)
      [ "$(git config --list --show-scope | LC_ALL=C grep -aE '^(local|worktree|command)' | cksum | cut -d ' ' -f 1)" = "$path" ] ||
        decline "the image's $(git version | cut -d ' ' -f 1,3) reads this repository's settings differently from yours"
      ;;
    writable) [ -w "$path" ] || decline "the container may not write to $path" ;;
    socket) { [ -S "$path" ] && [ -w "$path" ]; } || decline "the container may not use the socket $path" ;;
  esac
done <"$shared/needs"

wait "$trial" || decline "$1 does not start in the image"

# Only one of this script and the launcher can make the folder, so only one of them runs the command.
mkdir "$shared/claim" || exit 125
if [ -f "$shared/input" ]; then exec <"$shared/input"; fi
if [ -f "$shared/results" ]; then exec >"$shared/results"; fi
exec "$@"
