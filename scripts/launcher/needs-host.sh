# shellcheck shell=bash
# Finds what a container lacks for this run: the user's own tools and keys.
: "${subcommand=}" "${command_word=}" "${plan_file=}" "${saved_plan=}"

# git_is_at_least MINOR, of version 2.
git_is_at_least() {
  local major minor
  IFS=. read -r major minor _ <<<"$(git version | cut -d ' ' -f 3)"
  [ "$major" -gt 2 ] || [ "$minor" -ge "$1" ]
}

is_switched_off() {
  [ "$(git config --type=bool "hook.$1.enabled" 2>/dev/null)" = false ]
}

# Whether git would run, at this event, a hook that its config names.
has_configured_hook() {
  local key event found
  has_config '^hook\..*\.event$' "^$1\$" && git_is_at_least 54 || return 1
  if git_is_at_least 55 && is_switched_off "$1"; then return 1; fi
  while IFS= read -r key; do
    found=''
    # An empty value clears the events before it.
    while IFS= read -r event; do
      case $event in '') found='' ;; "$1") found=yes ;; esac
    done < <(git config --get-all "$key")
    key=${key#hook.}
    if [ -n "$found" ] && ! is_switched_off "${key%.event}"; then return 0; fi
  done < <(git config --name-only --get-regexp '^hook\..*\.event$' "^$1\$")
  return 1
}

# Prints the first of these hooks that the repository has.
find_hook() {
  local folder name
  folder=$(git rev-parse --path-format=absolute --git-path hooks)
  for name; do
    if [ -x "$folder/$name" ] || has_configured_hook "$name"; then
      echo "$name"
      return
    fi
  done
}

# uses_attribute filter|merge: some file goes through a driver, such as LFS, that git config defines.
uses_attribute() {
  local key driver attributes
  some_config_name_has "$1." || return 1
  for key in $(git config --name-only --get-regexp "^$1\\..*\\.(driver|clean|smudge|process)\$"); do
    driver=${key#*.} && driver=$1=${driver%.*}
    attributes=$(git rev-parse --git-path info/attributes)
    if grep -qsF "$driver" "$attributes" || git grep -qF --cached "$driver" -- ':(top,glob)**/.gitattributes'; then return 0; fi
  done
  return 1
}

remote_urls() {
  local remote
  for remote in $(git remote); do
    git remote get-url --all -- "$remote"
    git remote get-url --all --push -- "$remote"
  done 2>/dev/null | sort -u
}

reason_in_remotes() {
  local urls
  urls=$(remote_urls)
  if grep -qE '^https?://' <<<"$urls" &&
    git config --get-regexp '^credential\..*helper$' | grep -qvE '^[^ ]+( +(store( .*)?)?)?$'; then
    echo "your credential helper is here"
  elif grep -qE '^[a-z0-9]+::|^[a-z+]+://([^/]*@)?(localhost|127\.)' <<<"$urls"; then
    echo "a remote can be reached only from here"
  elif [ -n "${GIT_SSH:-}${GIT_SSH_COMMAND:-}" ] || has_config '^core\.sshcommand$'; then
    echo "your SSH set-up is here"
  elif grep -q '^git://' <<<"$urls" && { [ -n "${GIT_PROXY_COMMAND:-}" ] || has_config '^core\.gitproxy$'; }; then
    echo "your proxy command is here"
  elif grep -qE '^https?://' <<<"$urls" && { [ -n "${GIT_ASKPASS:-}" ] || has_config '^core\.askpass$'; }; then
    echo "your askpass program is here"
  else
    reason_in_ssh
  fi
}

will_verify() {
  ! has_flag --no-verify && { has_flag --verify || [ -n "$(setting AI_REBASE_VERIFY verify)" ]; }
}

verifies_in_an_image() {
  has_flag --verify-image || { will_verify && [ -n "$(setting AI_REBASE_VERIFY_IMAGE verifyImage)" ]; }
}

runs_model_command() {
  case $subcommand in undo | redo | log | hotspots | hunks | check | changes) return 1 ;; esac
  ! has_flag --offline --plan --entry -e --show-prompt --delete-backups &&
    [ "${provider:-$(setting AI_REBASE_PROVIDER provider)}" = command ]
}

# Without them, npm would look for a private package in the public registry.
has_own_npm_settings() {
  { [ -s "$HOME/.npmrc" ] || compgen -e | grep -iE '^npm_config_(userconfig|.*registry)$' >/dev/null; } &&
    [ -n "$(git ls-files -- ':(top,glob)**/package-lock.json' ':(top,glob)**/npm-shrinkwrap.json' 2>/dev/null)" ]
}

reason_to_rewrite_here() {
  local hooks=(reference-transaction) hook
  case $subcommand in
    tidy) has_flag --no-verify --delete-backups || hooks+=(commit-msg pre-rebase post-rewrite) ;;
    sync) hooks+=(pre-rebase post-rewrite pre-push post-checkout prepare-commit-msg post-commit) ;;
    undo | redo) hooks+=(post-checkout) ;;
  esac
  if [ "$command_word" = absorb ] && ! has_flag --no-verify; then hooks+=(pre-commit); fi
  hook=$(find_hook "${hooks[@]}")
  if [ -n "$hook" ]; then
    echo "the $hook hook needs your tools"
  elif { [ "$subcommand" != tidy ] || has_flag --all -a --stack || { [ "$command_word" = absorb ] && has_flag --plan --entry -e --save-plan; }; } && uses_attribute filter; then
    echo "a filter such as LFS needs your tools"
  elif [ "$subcommand" = undo ] || [ "$subcommand" = redo ] || has_flag --delete-backups; then
    return
  elif ! has_flag --no-sign --instruct --check --dry-run && [ "$(git config --type=bool commit.gpgSign)" = true ]; then
    echo "signing needs your keys (--no-sign goes without)"
  elif will_verify && ! verifies_in_an_image; then
    echo "--verify needs your toolchain (--verify-image brings its own)"
  elif has_flag --continue && grep -qs '^ *"verify":' "$(git rev-parse --git-common-dir)/ai-rebase/sync.json"; then
    echo "the paused sync's --verify needs your toolchain"
  elif verifies_in_an_image && ! has_flag --verify-image; then
    echo "the Docker socket is mounted only for the --verify-image flag"
  elif verifies_in_an_image && is_podman; then
    echo "Podman's socket is not passed to a container"
  elif uses_attribute merge; then
    echo "a merge driver needs your tools"
  elif [ "$subcommand" = sync ] && has_config '^ai-rebase\.regenerate$'; then
    echo "regenerating files needs your tools"
  elif [ "$subcommand" = sync ] && has_own_npm_settings; then
    echo "regenerating a lock file needs your npm settings"
  fi
}

# Through a link in the work tree, which would lead nowhere in the container.
leaves_work_tree() {
  local folder top
  folder=$(absolute "$1") && top=$(git rev-parse --show-toplevel 2>/dev/null) || return 1
  case $folder/ in "$top"/*) [ "$folder" != "$(cd -P -- "$folder" 2>/dev/null && pwd)" ] ;; *) false ;; esac
}

# A copy can stand in only for a plain file within the limit. With any other, the program says best what is wrong.
plans_are_plain_files() {
  local file
  for file in "$plan_file" "$saved_plan"; do
    case $file in '' | -) continue ;; /dev/* | /proc/*) return 1 ;; esac
    if leaves_work_tree "$(dirname -- "$file")" || [ -L "$file" ] || { [ -e "$file" ] && { [ ! -f "$file" ] || [ ! -r "$file" ]; }; }; then return 1; fi
    if [ -f "$file" ] && [ $(($(wc -c <"$file"))) -gt "$PLAN_BYTES" ]; then return 1; fi
  done
  if [ -e "$saved_plan" ]; then [ -w "$saved_plan" ]; else [ -z "$saved_plan" ] || [ -w "$(dirname -- "$saved_plan")" ]; fi
}

only_reads() {
  case $subcommand in hotspots | hunks | log | check | changes) return 0 ;; esac
  has_flag --show-prompt || { has_flag --dry-run && has_flag --delete-backups; }
}

# Prints why this run cannot be done in a container, or nothing.
reason_to_use_host() {
  local reason
  if ! engine_is_local; then echo "the Docker engine is on another machine, and cannot see your files" && return; fi
  case $subcommand in completion | help | skill) return ;; esac
  if has_flag --help -h --version || ! git rev-parse --git-dir >/dev/null 2>&1; then return; fi
  # The image's git may not know the variable, and would then work on other refs without a word.
  if [ -n "${GIT_REFERENCE_BACKEND:-}" ] || has_config '^extensions\.refstorage$' '://'; then
    echo "the repository's refs are kept in a place of their own"
  elif ! plans_are_plain_files; then
    echo "the plan's path is not that of a plain file that can be copied"
  elif runs_model_command; then
    echo "the model command needs your tools"
  elif ! can_join_loopback && uses_loopback_proxy; then
    echo "the proxy listens only on this machine"
  elif ! can_join_loopback && [ -n "$(local_model_address)" ]; then
    echo "the model server listens only on this machine"
  elif [ "$subcommand" = hunks ] && has_flag --all -a && uses_attribute filter; then
    echo "a filter such as LFS needs your tools"
  elif ! only_reads; then
    reason=$(reason_to_rewrite_here)
    if [ -z "$reason" ] && reaches_remotes; then reason=$(reason_in_remotes); fi
    printf '%s' "$reason"
  fi
}
