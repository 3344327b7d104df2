version: 1
flags:
  allowForcePush: false
  securityScan: true
files:
  unreadable: ["**/.env", "**/.env.local", "**/.env.*.local", "**/.env.production"]
