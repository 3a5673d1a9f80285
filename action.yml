name: ai-rebase check
description: Fail a pull request that has unfolded corrections, unfinished commits, conflict markers or buried secrets
inputs:
  upstream:
    description: The branch to compare with. The default is the pull request's target, or else the line that the branch grew from.
    required: false
runs:
  using: composite
  steps:
    - shell: bash
      # Names reach the script through the environment, so that none can become code.
      env:
        UPSTREAM: ${{ inputs.upstream }}
        AI_REBASE_RUNTIME: node
      run: |
        upstream=${UPSTREAM:-${GITHUB_BASE_REF:+origin/$GITHUB_BASE_REF}} head=
        if [ -n "${GITHUB_EVENT_NAME:-}" ]; then
          range=$(node "$GITHUB_ACTION_PATH/scripts/action/range.js") || exit
          head=${range%% *} upstream=${UPSTREAM:-${range#* }}
        fi
        "$GITHUB_ACTION_PATH/ai-rebase.sh" check --format github ${head:+--head "$head"} ${upstream:+"$upstream"}
