import { spawnSync } from "node:child_process";
import { truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { CLI, createProject, markdown } from "../support/project.ts";

const MIB = 2 ** 20;
const sized = (path, bytes) => (project) => truncateSync(project.write({ [path]: "" }).at(path), bytes);
const writing = (files) => (project) => project.write(files);
const SKILL = { ".bylaw/skills/a/SKILL.md": markdown("description: A.", "A.") };
const many = (count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`.bylaw/skills/a/${n}`, ""]));

/** The caps are far above what a refusal needs. They turn a run that would never end into a failure. */
function capped(project, args) {
  const options = { cwd: project.root, env: project.env, encoding: "utf8", timeout: 60_000 };
  return spawnSync(process.execPath, ["--max-old-space-size=128", CLI, ...args], options);
}

test.each([
  ["8 MiB", sized(".bylaw/rules/a.md", 8 * MIB + 1)],
  ["64 MiB", (project) => sized(".bylaw/skills/a/big", 64 * MIB + 1)(project.write(SKILL))],
  ["20,000", (project) => project.write({ ...SKILL, ...many(20_000) })],
  ["64", writing({ ".bylaw/mcp.yaml": `a: ${"[".repeat(65)}${"]".repeat(65)}` })],
  ["1,000", writing({ ".bylaw/rules/a.md": markdown('globs: "{1..7}{1..11}{1..13}"', "A.") })],
  ["1,000,000", writing({ ".bylaw/policy/a.rules": "for a in range(1000):\n  for b in range(1001):\n    pass\n" })],
])("just past the limit of %s, generate names it and writes nothing", (limit, exceed) => {
  const project = createProject({ ".bylaw/rules/fine.md": "Fine." });
  exceed(project);
  expect(capped(project, ["generate"])).toMatchObject({ status: 1, stderr: expect.stringContaining(limit) });
  expect(project.exists("AGENTS.md")).toBe(false);
});

test("a shell line nested past 64 is not read, and so is asked about", () => {
  const project = createProject({ ".bylaw/policy/a.rules": 'prefix_rule(["git", "push"], "forbidden")' });
  const line = `${"$(".repeat(65)}git push${")".repeat(65)}`;
  expect(JSON.parse(capped(project, ["policy", "explain", "--json", line]).stdout).decision).toBe("prompt");
});
