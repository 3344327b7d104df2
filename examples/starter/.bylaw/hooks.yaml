hooks:
  postToolUse:
    - { matcher: Edit|Write, command: node scripts/after-edit.mjs, timeout: 10 }
