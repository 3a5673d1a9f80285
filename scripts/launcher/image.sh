# shellcheck shell=bash
# Builds the image when it is due, or fetches the one that the user named.
: "${home:?}" "${scratch=}" "${cache=}" "${sources=}" "${found_image=}"

# A short hash of the names and contents of all that goes into the image.
fingerprint() (
  cd "$home" || exit
  sum=$({
    find "${sources[@]}" Dockerfile .dockerignore scripts/host-editor.sh -type f -exec cksum {} +
    printf '%s\n' "${AI_REBASE_BASE_IMAGE:-}"
  } | LC_ALL=C sort | cksum)
  echo "${sum%% *}"
)

own_image_name() {
  local version
  version=$(sed -n 's/^  "version": "\([0-9A-Za-z.-]*\).*/\1/p' "$home/package.json")
  echo "ai-rebase:${version:+$version-}$(fingerprint)"
}

# Prints the name of our image if the engine has it.
find_own_image() {
  local image
  image=$(own_image_name)
  if has_image; then echo "$image"; fi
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
  local failure log=$scratch/build.log
  image=${found_image:-$(own_image_name)}
  if [ -n "$found_image" ] || has_image; then return; fi
  failure=$cache/failed-build-${image##*[-:]}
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
