version: 1
managedBy: bylaw
mcpServers:
  "{{name}}":
    description: Current documentation of libraries. Needs CONTEXT7_API_KEY
    url: https://mcp.context7.com/mcp
    headers:
      Authorization: "Bearer ${CONTEXT7_API_KEY}"
