name: ai-rebase check
description: Fail a pull request that has unfolded corrections, unfinished commits, conflict markers or buried secrets
inputs:
  upstream:
    description: The branch to compare with. The default is the pull request's target, or else the line that the branch grew from.
    required: false
  strict:
    description: Set to true to fail on warnings too.
    required: false
    default: "false"
runs:
  using: composite
  steps:
    - shell: bash
      # Names reach the script through the environment, so that none can become code.
      env:
        UPSTREAM: ${{ inputs.upstream }}
        STRICT: ${{ inputs.strict }}
        AI_REBASE_RUNTIME: node
      run: |
        case ${STRICT:-false} in
          true | True | TRUE) strict=--strict ;;
          false | False | FALSE) strict= ;;
          *) echo "::error::The strict input must be true or false."; exit 2 ;;
        esac
        upstream=${UPSTREAM:-${GITHUB_BASE_REF:+origin/$GITHUB_BASE_REF}} head=
        if [ -n "${GITHUB_EVENT_NAME:-}" ]; then
          range=$(node "$GITHUB_ACTION_PATH/scripts/action/range.js") || exit
          head=${range%% *} upstream=${UPSTREAM:-${range#* }}
        fi
        "$GITHUB_ACTION_PATH/ai-rebase.sh" check --format github $strict ${head:+--head "$head"} ${upstream:+"$upstream"}
