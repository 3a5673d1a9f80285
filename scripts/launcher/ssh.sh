# shellcheck shell=bash
# Decides whether ssh would work in a container as it does here, and lends it the files that it needs.
: "${LOOPBACK:?}"

# Options that mean the same anywhere. One that is in no list here keeps the run on the host: it may run a program,
# name a file or be unknown to the image's ssh.
PORTABLE_SSH_OPTIONS=' addkeystoagent addressfamily batchmode checkhostip compression connectionattempts connecttimeout
 forwardagent forwardx11 forwardx11trusted hashknownhosts hostkeyalias identitiesonly ipqos kbdinteractiveauthentication
 loglevel passwordauthentication port preferredauthentications pubkeyauthentication requesttty sendenv
 serveralivecountmax serveraliveinterval setenv tcpkeepalive updatehostkeys user visualhostkey '

# Options that every ssh can read, and that do no harm under the name of some other host.
COMMON_SSH_OPTIONS=' certificatefile controlmaster controlpath controlpersist dynamicforward hostname identityagent
 identityfile localforward proxycommand proxyjump remotecommand remoteforward stricthostkeychecking userknownhostsfile '

lower_case() {
  LC_ALL=C tr '[:upper:]' '[:lower:]'
}

ssh_hosts() {
  remote_urls | sed -E -n \
    -e 's#^(git\+)?ssh(\+git)?://([^/]*@)?(\[[^]/]*\]|[^/:]+).*#\4#p' -e t \
    -e '\#^[^/]*://#d' \
    -e 's#^([^/:]*@)?(\[[^]/]*\]|[^/:]+):.*#\2#p' | sort -u
}

has_ssh_remote() {
  [ -n "$(ssh_hosts)" ]
}

# The lines of ~/.ssh/config as "Keyword value". Blanks or "=" may part the two.
ssh_options() {
  [ -f "$HOME/.ssh/config" ] || return 0
  tr '\t\r' '  ' <"$HOME/.ssh/config" | sed -E -e '/^ *(#|$)/d' -e 's/^ *([^ =]+)[ =]*/\1 /' -e 's/ +#.*//' -e 's/"//g'
  echo
}

# names_a_host HOSTS PATTERNS. An exception such as !name is ignored, which errs towards the host.
names_a_host() (
  set -f
  for pattern in $(lower_case <<<"$2"); do
    for host in $1; do
      # shellcheck disable=SC2254 # It is a pattern.
      case $host in $pattern) exit 0 ;; esac
    done
  done
  exit 1
)

# The path of a file in ~/.ssh, as an option spells it. Fails for any other, or if ssh would have to fill it in.
ssh_file_path() {
  local name
  case $1 in
    \~/.ssh/* | %d/.ssh/*) name=${1#*/.ssh/} ;;
    "$HOME"/.ssh/*) name=${1#"$HOME"/.ssh/} ;;
    *) return 1 ;;
  esac
  case $name in *..* | *[%\$\\]*) return 1 ;; esac
  printf '%s\n' "$HOME/.ssh/$name"
}

# is_portable_ssh_option KEYWORD VALUE
is_portable_ssh_option() {
  case $1 in
    hostname) ! grep -qE "$LOOPBACK|^::1\$|\.local\$" <<<"$2" ;;
    identityfile | certificatefile) ssh_file_path "$2" >/dev/null ;;
    # The other values record a new host's key, and known_hosts is read-only there.
    stricthostkeychecking) [ "$2" = yes ] || [ "$2" = ask ] ;;
    *) case $PORTABLE_SSH_OPTIONS in *" $1"[[:space:]]*) ;; *) false ;; esac ;;
  esac
}

# Prints the first option that is not portable.
find_local_ssh_option() {
  local keyword name value hosts applies=yes
  hosts=$(ssh_hosts | lower_case)
  while read -r keyword value; do
    name=$(lower_case <<<"$keyword")
    case $name in
      '') continue ;;
      host)
        if names_a_host "$hosts" "$value"; then applies=yes; else applies=''; fi
        continue
        ;;
    esac
    if [ -z "$applies" ]; then
      case $COMMON_SSH_OPTIONS in *" $name"[[:space:]]*) continue ;; esac
    fi
    is_portable_ssh_option "$name" "$value" || { printf '%s\n' "$keyword" && return; }
  done <<<"$(ssh_options)"
}

# An administrator may have set a way to the host for the whole machine. -G only prints what ssh would do.
system_routes_ssh() {
  local host
  while IFS= read -r host; do
    if grep -qE '^(proxycommand|proxyjump|identityagent|pkcs11provider|knownhostscommand) ' \
      <<<"$(ssh -F /etc/ssh/ssh_config -G -- "$host" 2>/dev/null </dev/null)"; then return 0; fi
  done <<<"$(ssh_hosts)"
  return 1
}

# The files that ssh may read, one a line. Not all of them exist.
ssh_files() {
  local keyword value file
  printf '%s\n' "$HOME"/.ssh/{config,known_hosts,known_hosts2} "$HOME"/.ssh/id_{rsa,ecdsa,ed25519,dsa}{,.pub,-cert.pub}
  while read -r keyword value; do
    file=$(ssh_file_path "$value") && printf '%s\n' "$file" "$file.pub" "$file-cert.pub"
  done <<<"$(ssh_options | grep -iE '^(identity|certificate)file ')"
  return 0
}

# Such a key is only a handle for a device that is plugged in here.
has_security_key() {
  local file
  if [ -f "$HOME/.ssh/id_ed25519_sk" ] || [ -f "$HOME/.ssh/id_ecdsa_sk" ]; then return 0; fi
  while IFS= read -r file; do
    case $file in *.pub) if grep -qs '^sk-' "$file"; then return 0; fi ;; esac
  done <<<"$(ssh_files)"
  return 1
}

# Of the engines in a virtual machine, Docker Desktop passes an agent on, and on a Mac only the system's own.
can_pass_ssh_agent() {
  in_virtual_machine || return 0
  is_docker_desktop && case $SSH_AUTH_SOCK in */com.apple.launchd.*) ;; *) false ;; esac
}

reason_in_ssh() {
  local option
  has_ssh_remote || return 0
  option=$(find_local_ssh_option)
  if grep -qE "$LOOPBACK|\.local\$" <<<"$(ssh_hosts)"; then
    echo "a remote can be reached only from here"
  elif [ -n "$option" ]; then
    echo "your SSH set-up is here ($option in ~/.ssh/config)"
  elif [ -n "${SSH_ASKPASS_REQUIRE:-}" ] || system_routes_ssh; then
    echo "your SSH set-up is here"
  elif has_security_key; then
    echo "your security key is here"
  elif [ -S "${SSH_AUTH_SOCK:-}" ] && ! can_pass_ssh_agent; then
    echo "your SSH agent is here"
  fi
}

mount_ssh_agent() {
  local socket=${SSH_AUTH_SOCK:-}
  [ -S "$socket" ] || return 0
  # Docker Desktop cannot mount a socket of ours. It offers the agent at this path, to root's group.
  if is_docker_desktop; then
    socket=/run/host-services/ssh-auth.sock
    docker_options+=(--group-add 0)
  fi
  bind "$socket" /run/ssh-agent.sock rw
  need socket /run/ssh-agent.sock
  docker_options+=(--env SSH_AUTH_SOCK=/run/ssh-agent.sock)
}

# File by file: a link in the folder would lead nowhere, and the keys for other uses stay out.
mount_ssh() {
  local file
  while IFS= read -r file; do mount_private "$file"; done <<<"$(ssh_files)"
  mount_copy /etc/ssh/ssh_known_hosts
  mount_ssh_agent
}
