// V8's cache holds only the functions that have run. Without this, it would suit only lines like the first one.
import type { Dialect } from "@bylaw/core";
import { enforce } from "./enforce.ts";
import type { Payload } from "./payload.ts";
import type { Restrictions } from "./policy-file.ts";

const RESTRICTIONS: Restrictions = {
  commands: [{ pattern: ["npm", "publish"], decision: "forbidden", position: { file: "", line: 1, column: 1 } }],
  files: [{ access: "unreadable", glob: "secret", regex: "^secret$" }],
};

const LINES = ['git log --stat && grep -n "a b" notes | tail -n 1 > found 2>&1', "cd app; CI=1 npm -s publish 'a'"];

/** Judges everyday lines, and drops the verdicts. */
export function rehearse(payload: Payload, dialect: Dialect, root: string): void {
  const calls = LINES.map((command) => ({ tool: "Bash", input: { command } }));
  enforce(RESTRICTIONS, { ...payload, calls }, dialect, root);
}
