version: 1
flags:
  allowForcePush: { value: false, locked: true }
  securityScan: { value: true, locked: true }
  testBeforeCommit: true
  typeChecking: strict
  requireTests: true
  requirePrReview: true
  requireDocumentation: true
files:
  unreadable: ["**/.env", "**/.env.local", "**/.env.*.local", "**/.env.production", "**/*.{key,p12,pfx,tfstate}"]
  readonly: [.github/workflows/**, "**/CODEOWNERS"]
modes:
  release-freeze:
    flags:
      allowFileDeletion: false
      autoCommit: false
    files:
      readonly: ["**/{package.json,pyproject.toml,Cargo.toml,go.mod}", "**/migrations/**"]
  incident:
    flags:
      allowFileDeletion: false
      autoCommit: false
      requireTests: false
      requireDocumentation: false
