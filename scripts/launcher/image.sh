# shellcheck shell=bash
# Builds the image when it is due, or fetches the one that the user named.
: "${home:?}" "${scratch=}" "${cache=}" "${sources=}"

# fingerprint PATH...: a short hash of the names and contents of these parts of the tool.
fingerprint() {
  (
    cd "$home" || exit
    find "$@" -type f | LC_ALL=C sort
    find "$@" -type f -print0 | LC_ALL=C sort -z | xargs -0 cat
  ) | cksum | tr ' ' -
}

source_fingerprint() {
  fingerprint "${sources[@]}" "$@"
}

has_image() {
  docker image inspect "$image" >/dev/null 2>&1
}

# The context is a copy, because the user's certificates have to go with it.
build_image() (
  local context=$scratch/context build_options=(--force-rm --tag "$image")
  mkdir "$context" || exit
  tar -C "$home" -cf - "${sources[@]}" Dockerfile .dockerignore scripts/host-editor.sh | tar -C "$context" -xf - || exit
  trusted_certificates >"$context/certificates.pem"
  if [ -n "${AI_REBASE_BASE_IMAGE:-}" ]; then build_options+=(--build-arg "BASE_IMAGE=$AI_REBASE_BASE_IMAGE"); fi
  choose_build_network
  docker build "${build_options[@]}" "$context"
)

ensure_own_image() {
  local id version failure log=$scratch/build.log
  id=$(printf '%s %s' "$(source_fingerprint Dockerfile scripts/host-editor.sh)" "${AI_REBASE_BASE_IMAGE:-}" | cksum | cut -d ' ' -f 1)
  version=$(sed -n 's/^  "version": "\([0-9A-Za-z.-]*\).*/\1/p' "$home/package.json")
  image=ai-rebase:${version:+$version-}$id failure=$cache/failed-build-$id
  if has_image; then return; fi
  # A build can take minutes to fail, which is too much to pay for every command.
  if may_use_host && [ -n "$(find "$failure" -mmin -1440 2>/dev/null)" ]; then
    use_host "the image failed to build in the last day (AI_REBASE_RUNTIME=docker tries again)"
  fi
  rm -f "$cache"/failed-build-*
  say "Building the image $image. This takes a minute or two, and happens again only when ai-rebase changes."
  build_image </dev/null >"$log" 2>&1 && return
  tail -n 15 "$log" >&2
  : >"$failure"
  docker_failed "the image could not be built" "Check your network, set AI_REBASE_BASE_IMAGE to a mirror, or use AI_REBASE_RUNTIME=node."
}

# Sets $image, and $program to the command that starts ai-rebase in it.
ensure_image() {
  local word
  image=${DOCKER_IMAGE_NAME:-} program=()
  if [ -z "$image" ]; then
    ensure_own_image
  else
    has_image || docker pull "$image" </dev/null >&2 ||
      docker_failed "the image $image could not be pulled" "Check DOCKER_IMAGE_NAME, or unset it."
    while IFS= read -r word; do
      if [ -n "$word" ]; then program+=("$word"); fi
    done < <(docker image inspect --format '{{range .Config.Entrypoint}}{{println .}}{{end}}' "$image")
  fi
  if [ ${#program[@]} = 0 ]; then program=(ai-rebase); fi
}
