version: 1
managedBy: bylaw
hooks:
  # Notes the state of the files, so that a turn which changes nothing runs no tests.
  sessionStart:
    - command: node .bylaw/hooks/{{name}}.mjs
      timeout: 30
  stop:
    - description: Keeps the agent working while the tests fail
      # It finds the test command itself. To choose one, add it: … {{name}}.mjs make check
      command: node .bylaw/hooks/{{name}}.mjs
      timeout: 600
