# shellcheck shell=bash
# Collects what the container sees. Everything is at its host path, so git's own records stay true.
# Repositories, and files that may hold a secret, are mounted as they are. The rest are copies, since an engine in a
# virtual machine sees little outside the home folder.
: "${plan_file=}" "${saved_plan=}" "${scratch=}" "${user=}" "${engine_socket=}"

docker_options=()
writable=()
mounted=$'\n'
copies=0
# A private file that the engine cannot see.
unshared=''

# bind SOURCE TARGET rw|ro. The --mount value is CSV, which lets a path hold commas, colons and quotes.
bind() {
  local quote='"' access=''
  if [ "$3" = ro ]; then access=,readonly; fi
  mounted=$mounted$2$'\n'
  docker_options+=(--mount "type=bind,\"source=${1//$quote/$quote$quote}\",\"target=${2//$quote/$quote$quote}\"$access")
}

# need repository|writable|socket PATH, or need settings CHECKSUM: something for entry.sh to try, from a list of one a line.
need() {
  case $2 in *$'\n'*) ;; *) printf '%s %s\n' "$1" "$2" >>"$scratch/shared/needs" ;; esac
}

is_visible_already() {
  local folder
  case $mounted in *$'\n'"$1"$'\n'*) return 0 ;; esac
  for folder in ${writable[@]+"${writable[@]}"}; do
    case $1/ in "$folder"/*) return 0 ;; esac
  done
  return 1
}

# The container's working folder is the physical one, so a relative path starts from there.
absolute() (
  unset CDPATH
  cd -P . || exit
  if [ -d "$1" ]; then cd -- "$1" && pwd; else cd -- "$(dirname -- "$1")" && printf '%s/%s\n' "${PWD%/}" "$(basename -- "$1")"; fi
) 2>/dev/null

# mount_folder PATH rw|ro
mount_folder() {
  local path
  [ -d "$1" ] && path=$(absolute "$1") && ! is_visible_already "$path" || return 0
  bind "$path" "$path" "$2"
  if [ "$2" = rw ]; then
    writable+=("$path")
    if [ -w "$path" ]; then need writable "$path"; fi
  fi
}

# copy FROM TO, following links. What cannot be read here could not have been read in the container either.
copy() {
  cp -RL -- "$1" "$2" 2>/dev/null || true
  chmod -R u+rwX "$2" 2>/dev/null || true
}

# mount_copy PATH [TARGET] [COPIER], read-only.
mount_copy() {
  local target
  { [ -f "$1" ] || [ -d "$1" ]; } && [ -r "$1" ] && target=${2:-$(absolute "$1")} && ! is_visible_already "$target" || return 0
  copies=$((copies + 1))
  "${3:-copy}" "$1" "$scratch/copy-$copies"
  bind "$scratch/copy-$copies" "$target" ro
}

# The path with every link followed. BSD's readlink has no -f.
physical() {
  local path=$1 target
  while [ -L "$path" ]; do
    target=$(readlink -- "$path")
    case $target in /*) path=$target ;; *) path=$(dirname -- "$path")/$target ;; esac
  done
  (CDPATH='' cd -P -- "$(dirname -- "$path")" && printf '%s/%s\n' "${PWD%/}" "$(basename -- "$path")")
}

# mount_private FILE [TARGET], read-only. Never a copy, which a launcher that is killed would leave behind.
# shellcheck disable=SC2034 # choose_options reads $unshared.
mount_private() {
  local source target
  [ -f "$1" ] && [ -r "$1" ] && target=${2:-$(absolute "$1")} && ! is_visible_already "$target" || return 0
  source=$(physical "$1")
  if in_virtual_machine; then
    case $source in "$(cd -P -- "$HOME" && pwd)"/*) ;; *) unshared=$source ;; esac
  fi
  bind "$source" "$target" ro
}

# pass_private VARIABLE: points the variable at the file that it names.
pass_private() {
  [ -f "${!1:-}" ] || return 0
  mount_private "${!1}" "/run/private/$1"
  docker_options+=(--env "$1=/run/private/$1")
}

# mount_configured_files MOUNTER PATTERN: the files that these git settings name.
mount_configured_files() {
  local entry
  while IFS= read -r -d '' entry; do
    "$1" "${entry#*$'\n'}"
  done < <(git config -z --type=path --get-regexp "$2" 2>/dev/null)
}

mount_alternates() {
  local line
  [ -f "$1/info/alternates" ] && [ "$2" -lt 6 ] || return 0
  while IFS= read -r line || [ -n "$line" ]; do
    case $line in '' | '#'*) continue ;; /*) ;; *) line=$1/$line ;; esac
    mount_folder "$line" ro
    mount_alternates "$line" $(($2 + 1))
  done <"$1/info/alternates"
}

mount_repository() {
  local place objects
  objects=$(git rev-parse --path-format=absolute --git-path objects 2>/dev/null) || return 0
  docker_options+=(--workdir "$(pwd -P)")
  need repository "$(pwd -P)"
  for place in --show-toplevel --git-common-dir --git-dir; do
    mount_folder "$(git rev-parse --path-format=absolute "$place" 2>/dev/null)" rw
  done
  mount_folder "$objects" rw
  mount_alternates "$objects" 1
}

mount_credentials() {
  local file
  for file in "$HOME/.git-credentials" "${XDG_CONFIG_HOME:-$HOME/.config}/git/credentials" "$HOME/.netrc"; do
    mount_private "$file"
  done
  while IFS= read -r file; do
    mount_private "${file/#\~/$HOME}"
  done < <(git config --get-regexp '^credential\..*helper$' | sed -n 's/.* store  *--file[= ] *//p')
  mount_configured_files mount_private '^http\.(.*\.)?(proxy)?ssl(cert|key)$'
  pass_private GIT_SSL_CERT
  pass_private GIT_SSL_KEY
  if has_ssh_remote; then mount_ssh; fi
}

mount_local_remotes() {
  local url
  while IFS= read -r url; do
    case ${url#file://} in
      /*) url=${url#file://} ;;
      .*) url=$(git rev-parse --show-toplevel 2>/dev/null || pwd)/$url ;;
      *) continue ;;
    esac
    if [ -f "$url" ]; then mount_copy "$url"; else mount_folder "$url" rw; fi
    if [ -f "$url/HEAD" ] || [ -d "$url/.git" ] && git -C "$url" rev-parse --git-dir >/dev/null 2>&1; then
      need repository "$(absolute "$url")"
    fi
  done < <(remote_urls)
}

# Only --verify-image starts containers, and the socket amounts to root on the host.
mount_engine() {
  local socket=${engine_socket#unix://} group=0
  if in_virtual_machine || [ -z "$socket" ]; then
    socket=/var/run/docker.sock
  elif ! is_rootless; then
    group=$(stat -L -c %g "$socket" 2>/dev/null) || group=0
  fi
  bind "$socket" /var/run/docker.sock rw
  need socket /var/run/docker.sock
  docker_options+=(--group-add "$group")
}

# With no entry for the user, ssh refuses to run and git cannot expand "~".
mount_user() {
  printf 'user:x:%s:%s::%s:/bin/sh\n' "${user%:*}" "${user#*:}" "$HOME" >"$scratch/passwd"
  bind "$scratch/passwd" /etc/passwd ro
}

mount_plan_files() {
  local target
  if [ -n "$saved_plan" ] && target=$(absolute "$saved_plan") && ! is_visible_already "$target"; then
    if [ -f "$saved_plan" ]; then cat -- "$saved_plan"; fi >"$scratch/plan.old"
    cp "$scratch/plan.old" "$scratch/plan.new"
    # The date tells an empty plan from none.
    touch -t 200001010000 "$scratch/plan.old" "$scratch/plan.new"
    bind "$scratch/plan.new" "$target" rw
  fi
  if [ "$plan_file" != - ]; then
    mount_copy "$plan_file"
  elif [ ! -t 0 ]; then
    # Kept in a file, so that it is still there for Node.js if the container does not start.
    # One byte over the limit is enough for the program to refuse it.
    head -c $((PLAN_BYTES + 1)) >"$scratch/shared/input"
    exec <"$scratch/shared/input"
  fi
}

deliver_saved_plan() {
  if [ "$scratch/plan.new" -nt "$scratch/plan.old" ]; then cat "$scratch/plan.new" >"$saved_plan"; fi
}
