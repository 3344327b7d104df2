version: 1
managedBy: bylaw
hooks:
  postToolUse:
    - description: Shows the agent what the project's linter finds in each file that it edits
      matcher: Edit|Write
      command: node .bylaw/hooks/{{name}}.mjs
      timeout: 60
