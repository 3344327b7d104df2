version: 1
targets: [claude, codex, cursor, copilot]
variables:
  packageManager: pnpm
