version: 1
managedBy: bylaw
hooks:
  preToolUse:
    - description: Lets the agent add tests, but not change, skip or delete those that exist
      matcher: Bash|Edit|Write
      # With --ask at the end, the user is asked instead.
      command: node .bylaw/hooks/{{name}}.mjs
      timeout: 10
