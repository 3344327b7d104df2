version: 1
flags:
  allowForcePush: false
files:
  unreadable: ["**/.env", "**/.env.local", "**/.env.*.local", "**/.env.production"]
