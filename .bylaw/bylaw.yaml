version: 1
targets: [claude, codex, cursor, copilot]
types: [rules]
