import { statSync } from "node:fs";
import { expect } from "vitest";
import { markdown } from "../support/project.ts";

export const rule = (name) => `.bylaw/rules/${name}.md`;
export const scoped = (body) => markdown("globs: src/**", body);
export const SKILL = markdown("name: ship\ndescription: Ships it", "Ship it.");
export const servers = (commands) =>
  JSON.stringify({
    mcpServers: Object.fromEntries(Object.entries(commands).map(([name, command]) => [name, { command }])),
  });
export const hooks = (...commands) =>
  JSON.stringify({ hooks: { stop: commands.map((command) => ({ command, raw: true })) } });

/** One of each kind, so that every sort of output exists. */
export const SOURCE = {
  [rule("style")]: "Use tabs.\n",
  [rule("api")]: scoped("Validate input."),
  ".bylaw/skills/ship/SKILL.md": SKILL,
  ".bylaw/skills/ship/notes.txt": "One\nTwo\n",
  ".bylaw/agents/reviewer.md": markdown("description: Reviews", "Review it."),
  ".bylaw/mcp.yaml": servers({ db: "db-mcp" }),
  ".bylaw/hooks.yaml": hooks("make lint"),
};

export const append = (more) => (text) => text + more;
export const replace = (before, after) => (text) => {
  expect(text).toContain(before);
  return text.replace(before, after);
};

export const codesOf = ({ notices }) => notices.filter(({ level }) => level !== "info").map(({ code }) => code);
export const labelsOf = ({ items }) => items.map(({ label }) => label);
export const modeOf = (project, path) => statSync(project.at(path)).mode & 0o777;

export function expectInLine(project) {
  expect(project.report("check")).toMatchObject({ status: 0, changes: [], conflicts: [] });
}

export function git(project, command) {
  const { status, stdout, stderr } = project.git(...command.split(" "));
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** An adapter named `custom` that asks for exactly these files. It needs `--trust`. */
export const customAdapter = (...files) => ({
  ".bylaw/bylaw.yaml": "version: 1\ntargets: [custom]\nadapters: { custom: ./custom.mjs }\n",
  "custom.mjs": `export default {
    contract: 1, id: "custom", name: "Custom", capabilities: {}, paths: { home: ".custom" }, detect: () => false,
    generate: () => ({ files: ${JSON.stringify(files.map((file) => ({ type: "rules", ...file })))} }),
  };`,
});
