managedBy: user
hooks:
  preToolUse:
    - matcher: Bash
      command: node .bylaw/hooks/{{name}}.mjs
      timeout: 10
