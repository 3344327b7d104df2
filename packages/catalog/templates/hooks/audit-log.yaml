version: 1
managedBy: bylaw
hooks:
  preToolUse:
    - description: Logs each tool call that an agent attempts to .bylaw/local/audit.jsonl
      command: node .bylaw/hooks/{{name}}.mjs
      timeout: 10
