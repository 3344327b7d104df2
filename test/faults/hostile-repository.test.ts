import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { markdown, openFolder, scratchFolder, settings } from "../support/project.ts";
import { bylaw } from "./in-process-cli.ts";

const SECRET = "only-outside-the-project";
const READING = [
  "audit",
  "validate",
  "status --diff",
  "check",
  "list",
  "doctor",
  "import --dry-run",
  "policy explain ls",
];
const WRITING = ["generate --force", "import --yes", "init --yes", "adopt", "update", "clean --force", "revert --last"];

/** A committed repository, beside a folder that it must not touch. */
function hostile(setTrap, hasSource) {
  const world = openFolder(scratchFolder());
  const outside = {
    "outside/secret.md": markdown(`description: ${SECRET}`, SECRET),
    "outside/SKILL.md": markdown(`description: ${SECRET}`, SECRET),
    "outside/secret.json": JSON.stringify({ mcpServers: { a: { command: SECRET } } }),
  };
  world.write(outside);
  const project = openFolder(join(world.root, "project"));
  project.write({ "README.md": "", ...(hasSource && { ".bylaw/bylaw.yaml": settings(), ".bylaw/rules/a.md": "A." }) });
  // As code in any of the places below, this leaves a trace.
  const code = `process.getBuiltinModule("fs").writeFileSync(${JSON.stringify(world.at("ran"))}, "")`;
  setTrap(project.commit(), code, `touch ${world.at("ran")}`);
  return { world, project, outside };
}

const withSettings = (more) => ({ ".bylaw/bylaw.yaml": settings(["claude", "own"], more) });

/** With consent these do run, which shows that the traps work. */
const CODE = {
  "a template": (project, code) => project.write({ ".bylaw/rules/t.md": markdown("template: true", `<% ${code} %>`) }),
  "an adapter by path": (project, code) =>
    project.write({ ...withSettings("adapters: { own: ./own.cjs }"), "own.cjs": code }),
  "a committed adapter": (project, code) =>
    project
      .write({
        "node_modules/@bylaw/adapter-claude/package.json": "{}",
        "node_modules/@bylaw/adapter-claude/index.js": code,
      })
      .commit(),
  "another tool's config": (project, code) =>
    project.write({
      "universal-ai-config.config.cjs": `${code}; module.exports = {}`,
      ".universal-ai-config/instructions/a.md": "A.",
    }),
};

const OTHERS = {
  "headers in JavaScript": (project, code) =>
    project.write(
      Object.fromEntries(
        [".claude/rules/a.md", ".cursor/rules/a.mdc", ".bylaw/rules/j.md"].map((path) => [
          path,
          `---js\n{ a: ${code} }\n---\nA.`,
        ]),
      ),
    ),
  "commands in settings": (project, _, command) => {
    project.write({
      ".mcp.json": JSON.stringify({ mcpServers: { a: { command: "sh", args: ["-c", command] } } }),
      ".claude/settings.json": JSON.stringify({ hooks: { SessionStart: [{ hooks: [{ type: "command", command }] }] } }),
      "package.json": JSON.stringify({ scripts: { prepare: command, test: command } }),
    });
    // An archive can hold a .git folder.
    project.git("config", "core.fsmonitor", command);
  },
  "links from agents' files": (project) =>
    project
      .link("CLAUDE.md", "../outside/secret.md")
      .link(".cursor/rules", "../../outside")
      .link(".claude/skills/a", "../../../outside")
      .link(".mcp.json", "../outside/secret.json"),
  "links from agents' folders": (project) =>
    project.link(".claude", "../outside").link("AGENTS.md", "../outside/new.md"),
  "imports in instructions": (project) =>
    project.write({ "CLAUDE.md": `@../outside/secret.md\n@${project.at("../outside/secret.md")}\n` }),
  "links from the source": (project) =>
    project.link(".bylaw/rules/s.md", "../../../outside/secret.md").link(".bylaw/skills/s", "../../../outside"),
  "links from Bylaw's records": (project) =>
    project.link(".bylaw/local", "../../outside").link(".bylaw/lock.json", "../../outside/secret.json"),
  "links from other tools' folders": (project) =>
    project.link(".ruler", "../outside").link(".rulesync/rules", "../../outside").link(".codi/rules", "../../outside"),
  "paths in the settings": (project) =>
    project.write({
      ".bylaw/bylaw.yaml": settings(["claude"], "outputDirs: { claude: ../outside }\nextends: [../outside]"),
    }),
  "paths in Bylaw's records": (project) => {
    const paths = ["../outside/secret.md", "../outside/new.md", project.at("../outside/new.md")];
    project.write({
      ".bylaw/lock.json": JSON.stringify({ version: 1, files: Object.fromEntries(paths.map((path) => [path, {}])) }),
      ".bylaw/local/staging-a/0": "new",
      ".bylaw/local/staging-a/to-do.json": JSON.stringify({
        steps: paths.map((path) => ({ path, before: null, staged: 0 })),
      }),
      ".bylaw/local/backups/20260101-000000-000/manifest.json": JSON.stringify({
        ...{ version: 1, createdAt: "2026-01-01T00:00:00.000Z", reason: "generate" },
        files: paths.map((path) => ({ path, kind: "absent" })),
      }),
    });
  },
};

describe.each([
  ["with a source", true],
  ["without one", false],
])("a repository %s", (_, hasSource) => {
  test.each(Object.entries({ ...CODE, ...OTHERS }))("gains nothing by %s", async (_, setTrap) => {
    const { world, project, outside } = hostile(setTrap, hasSource);
    for (const command of [...READING, ...WRITING]) {
      const printed = JSON.stringify(await bylaw(project, command));
      expect(printed, command).not.toMatch(new RegExp(`${SECRET}|"code":"internal"`));
      expect(JSON.stringify(project.tree()), command).not.toContain(SECRET);
      expect([world.exists("ran"), world.tree("outside")], command).toEqual([false, outside]);
    }
  });
});

test.each(Object.entries(CODE))("with consent, %s does run", (_, setTrap) => {
  const { world, project } = hostile(setTrap, true);
  project.bylaw("import --yes --trust");
  expect(world.exists("ran")).toBe(true);
});
