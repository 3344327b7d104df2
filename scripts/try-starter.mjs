// Generates a copy of examples/starter, and shows what each agent got.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const cli = fileURLToPath(new URL("../packages/cli/bin/bylaw.js", import.meta.url));
const copy = mkdtempSync(join(tmpdir(), "bylaw-starter-"));
cpSync(fileURLToPath(new URL("../examples/starter", import.meta.url)), copy, { recursive: true });
const bylaw = (args, stdio) => execFileSync(process.execPath, [cli, ...args], { cwd: copy, stdio });

const { targets, changes } = JSON.parse(bylaw(["generate", "--dry-run", "--json"], "pipe"));
console.log("$ bylaw generate");
bylaw(["generate"], "inherit");

for (const { id, name } of targets) {
  console.log(`\n${name} got`);
  for (const { path } of changes.filter((change) => change.targets.includes(id))) console.log(`  ${path}`);
}
console.log(`\nThe copy is in ${copy}. Change something in its .bylaw/, then run:`);
console.log(`  node "${cli}" generate --root "${copy}"`);
