version: 1
managedBy: bylaw
mcpServers:
  "{{name}}":
    description: Drives a browser, with a profile that is not kept
    command: npx
    args: ["-y", "@playwright/mcp@0.0.83", "--isolated"]
