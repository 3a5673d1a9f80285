# shellcheck shell=bash
# What both runtimes need: the list of sources, messages, and a reading of the arguments.
: "${home:?}"

# What a build reads. The Dockerfile and .dockerignore name the same files.
sources=(src .npmrc package.json package-lock.json tsconfig.json)
for script in "$home"/scripts/*.js; do sources+=("scripts/${script##*/}"); done

say() {
  printf '%s\n' "$*" | tr -d '\000-\011\013-\037\177' >&2
}

json_string() {
  printf '"%s"' "$(printf '%s' "$1" | tr -d '\000-\037\177' | sed 's/[\\"]/\\&/g')"
}

# die CODE MESSAGE HINT
die() {
  say "error: $2"
  say "hint: $3"
  # shellcheck disable=SC2154 # ai-rebase.sh sets it.
  read_arguments ${arguments[@]+"${arguments[@]}"}
  if has_flag --json; then
    printf '{"status":"error","message":%s,"hint":%s}\n' "$(json_string "$2")" "$(json_string "$3")"
  fi
  exit "$1"
}

# The program's limit for a plan.
# shellcheck disable=SC2034 # The other parts of the launcher read it.
PLAN_BYTES=$((16 * 1024 * 1024))

# The program checks the arguments. This only has to know what the run will need.
# shellcheck disable=SC2034 # The other parts of the launcher read these.
read_arguments() {
  flags=' ' subcommand='' provider='' plan_file='' saved_plan=''
  local name value words=0 after_dashes=''
  while [ $# -gt 0 ]; do
    # What follows -- is never a flag.
    if [ -n "$after_dashes" ]; then
      subcommand=${subcommand:-$1} words=$((words + 1))
      shift && continue
    fi
    name=${1%%=*} value=''
    case $1 in
      --) after_dashes=yes ;;
      --*=*) value=${1#*=} ;;
      --plan | --save-plan | --provider | --model | --verify | --verify-image | --base | -b | --parent | --commits | --hint | --head | --format | --fold | --entry | -e | --into | --since)
        if [ $# -gt 1 ]; then shift && value=$1; fi
        ;;
      -*) ;;
      *) subcommand=${subcommand:-$1} words=$((words + 1)) ;;
    esac
    flags="$flags$name "
    # Short flags may be run together, as in -ya.
    case $name in --*) ;; -*a*) flags="$flags-a " ;; esac
    case $name in
      --plan) plan_file=$value ;;
      --save-plan) saved_plan=$value ;;
      --provider) provider=$value ;;
    esac
    shift
  done
  # Alone, the name of a younger command means the branch, if there is one.
  case $subcommand:$words in
    redo:1 | log:1 | help:1 | skill:1 | changes:1 | hunks:1 | check:1) if ! has_flag --head --format --strict --stat --net --commits --since && git rev-parse --quiet --verify "$subcommand^{commit}" >/dev/null 2>&1; then subcommand=tidy; fi ;;
  esac
  command_word=$subcommand
  case $subcommand in
    sy) subcommand=sync ;;
    sync | undo | redo | log | hotspots | hunks | check | changes | completion | help | skill) ;;
    *) subcommand=tidy ;;
  esac
}

has_flag() {
  local flag
  for flag; do
    case $flags in *" $flag "*) return 0 ;; esac
  done
  return 1
}
