version: 1
managedBy: bylaw
mcpServers:
  "{{name}}":
    description: Issues, pull requests and CI runs on GitHub. Needs GITHUB_TOKEN
    url: https://api.githubcopilot.com/mcp/
    headers:
      Authorization: "Bearer ${GITHUB_TOKEN}"
