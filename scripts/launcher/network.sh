# shellcheck shell=bash
# Proxies and certificates, for the build and for the container.
: "${subcommand=}" "${scratch=}"

PROXY_VARIABLES='HTTP_PROXY HTTPS_PROXY ALL_PROXY http_proxy https_proxy all_proxy'
LOOPBACK='^([a-zA-Z0-9]+://)?([^/]*@)?([Ll]ocalhost|127\.[0-9.]+|0\.0\.0\.0|\[::1\])([:/].*)?$'

reaches_remotes() {
  # A partial clone fetches what it lacks as it goes.
  [ "$subcommand" = sync ] || { some_config_name_has .promisor && has_config '^remote\..*\.promisor$'; }
}

may_ask_model() {
  ! has_flag --offline --plan --entry -e --show-prompt || return 1
  case ${provider:-$(setting AI_REBASE_PROVIDER provider)} in
    offline) return 1 ;;
    '') [ -n "${GEMINI_API_KEY:-}" ] ;;
  esac
}

# The loopback address of the model server, if that is where it is.
local_model_address() {
  local address
  if has_flag --offline --plan --entry -e --show-prompt; then return 0; fi
  case ${provider:-$(setting AI_REBASE_PROVIDER provider)} in
    offline) return 0 ;;
    openai) address=$(setting OPENAI_BASE_URL openaiBaseUrl) ;;
    *) address=$(setting GEMINI_BASE_URL geminiBaseUrl) ;;
  esac
  case $address in *://localhost* | *://127.* | *://\[::1\]*) printf '%s\n' "$address" ;; esac
}

proxy_variables() {
  local name
  for name in $PROXY_VARIABLES; do printf '%s\n' "${!name:-}"; done
}

uses_loopback_proxy() {
  local proxies=''
  if reaches_remotes; then
    proxies=$(proxy_variables && git config --get-regexp '^(http|remote)\.(.*\.)?proxy$' | cut -d ' ' -f 2-) || true
  elif may_ask_model; then
    proxies=$(proxy_variables)
  fi
  grep -qE "$LOOPBACK" <<<"$proxies"
}

choose_network() {
  local network=${AI_REBASE_DOCKER_NETWORK:-}
  if [ -z "$network" ] && { [ -n "$(local_model_address)" ] || uses_loopback_proxy; }; then network=host; fi
  if [ -n "$network" ]; then docker_options+=(--network "$network"); fi
}

# Adds to $build_options. It changes the environment, so call it in a subshell.
choose_build_network() {
  local name network=${AI_REBASE_DOCKER_NETWORK:-}
  # apt reads only the lower-case names.
  export http_proxy=${http_proxy:-${HTTP_PROXY:-}} https_proxy=${https_proxy:-${HTTPS_PROXY:-}} no_proxy=${no_proxy:-${NO_PROXY:-}}
  if grep -qE "$LOOPBACK" <<<"$(proxy_variables)"; then
    if in_virtual_machine; then
      for name in $PROXY_VARIABLES; do
        export "$name=$(sed -E "s#$LOOPBACK#\\1\\2host.docker.internal\\4#" <<<"${!name:-}")"
      done
    else
      network=${network:-host}
    fi
  fi
  # By name, as a proxy's address may hold a password. Docker keeps these arguments out of the image's history.
  for name in $PROXY_VARIABLES NO_PROXY no_proxy; do
    if [ -n "${!name:-}" ]; then build_options+=(--build-arg "$name"); fi
  done
  if [ -n "$network" ]; then build_options+=(--network "$network"); fi
}

# The bundle that this machine trusts, which is where a company's own authority usually is.
system_certificates() {
  local file
  for file in "${SSL_CERT_FILE:-}" /etc/ssl/certs/ca-certificates.crt /etc/pki/tls/certs/ca-bundle.crt /etc/ssl/ca-bundle.pem; do
    if [ -f "$file" ]; then
      printf '%s\n' "$file"
      return
    fi
  done
}

# Every authority that the user has named, as one bundle.
trusted_certificates() {
  local file
  for file in "${NODE_EXTRA_CA_CERTS:-}" "$(system_certificates)" "${GIT_SSL_CAINFO:-}" "$(git config --type=path http.sslCAInfo)"; do
    # Such a file may hold a key as well, and that must stay out of the build.
    if [ -f "$file" ] && [ -r "$file" ]; then sed -n '/-----BEGIN CERTIFICATE-----/,/-----END CERTIFICATE-----/p' <"$file" && echo; fi
  done
}

# copy_authorities FROM TO: a folder, or a bundle without the keys that it may hold.
copy_authorities() {
  if [ -d "$1" ]; then
    copy "$1" "$2"
  elif [ -r "$1" ]; then
    LC_ALL=C sed '/-----BEGIN .*PRIVATE KEY-----/,/-----END .*PRIVATE KEY-----/d' <"$1" >"$2"
  fi
}

mount_authorities() {
  mount_copy "$1" "${2:-}" copy_authorities
}

# pass_file VARIABLE: points the variable at a copy of the file or folder that it names.
pass_file() {
  [ -e "${!1:-}" ] || return 0
  copy_authorities "${!1}" "$scratch/shared/$1"
  docker_options+=(--env "$1=/run/ai-rebase/$1")
}

pass_certificates() {
  local name bundle
  for name in NODE_EXTRA_CA_CERTS SSL_CERT_FILE; do pass_file "$name"; done
  reaches_remotes || may_ask_model || return 0
  for name in SSL_CERT_DIR GIT_SSL_CAINFO GIT_SSL_CAPATH GIT_PROXY_SSL_CAINFO; do pass_file "$name"; done
  mount_configured_files mount_authorities '^http\.(.*\.)?(proxy)?sslca(info|path)$'
  # Debian's git looks here, whatever SSL_CERT_FILE says.
  bundle=$(system_certificates)
  if [ -n "$bundle" ]; then mount_authorities "$bundle" /etc/ssl/certs/ca-certificates.crt; fi
}
