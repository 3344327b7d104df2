mcpServers:
  wiki:
    url: https://wiki.example.com/mcp
    headers: { Authorization: "Bearer ${WIKI_TOKEN}" }
