version: 1
managedBy: bylaw
mcpServers:
  "{{name}}":
    description: Errors and traces in Sentry. Each person signs in from their agent
    url: https://mcp.sentry.dev/mcp
