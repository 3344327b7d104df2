name: Bylaw check
description: Fails unless .bylaw/ is valid and the agents' files match it, and annotates the files.
branding: { icon: check-circle, color: blue }

inputs:
  root:
    description: The folder that holds .bylaw/.
    default: "."
  strict:
    description: Fail on warnings too.
    default: "false"
  trust:
    description: Let the project run its templates and adapters. Leave it off for pull requests from strangers.
    default: "false"

runs:
  using: composite
  steps:
    - shell: bash
      env:
        ROOT: ${{ inputs.root }}
        STRICT: ${{ inputs.strict == 'true' && '--strict' || '' }}
        BYLAW_TRUST: ${{ inputs.trust == 'true' && '1' || '' }}
      # Outputs differ between versions, so the project's own Bylaw goes first.
      run: |
        bylaw="$ROOT/node_modules/.bin/bylaw"
        [ -e "$bylaw" ] || bylaw=node_modules/.bin/bylaw
        if [ ! -e "$bylaw" ]; then
          bylaw="$GITHUB_ACTION_PATH/packages/cli/bin/bylaw.js"
          [ -e "$GITHUB_ACTION_PATH/packages/cli/dist" ] || node "$GITHUB_ACTION_PATH/scripts/setup.mjs" --cli-only
        fi
        "$bylaw" check --format github --root "$ROOT" $STRICT
