managedBy: user
mcpServers:
  "{{name}}":
    # The program that starts it. A remote server takes url and headers instead.
    command: "{{name}}"
    args: []
    # env: { API_KEY: "${API_KEY}" }
