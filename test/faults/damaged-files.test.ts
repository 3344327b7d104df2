import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { markdown, openFolder, REPOSITORY, scratchFolder } from "../support/project.ts";
import { bylaw } from "./in-process-cli.ts";

// The source's own readers, and the policy's, are fuzzed beside their tests. This is for all that reads other files.
const RUNS = Number(process.env.FUZZ_RUNS ?? 40);

const SCRAPS = [
  "",
  "null",
  "[]",
  "{}",
  "0",
  "true",
  '"',
  "\0",
  "\n---\n",
  "../",
  "__proto__",
  "[[a]]",
  ": ",
  "*",
  "\r",
];
const damage = fc.record({ file: fc.nat(), at: fc.nat(), scrap: fc.constantFrom(...SCRAPS), isValue: fc.boolean() });

/** Puts a scrap in the place of a value, which keeps the syntax and so reaches the reader, or of any few bytes. */
function damaged(text, { at, scrap, isValue }) {
  const places = [...text.matchAll(isValue ? /(?<=[:=] )("[^"\n]*"|\[[^[\]]*\]|\{[^{}]*\}|[^\s,[{].*)/g : /.{1,4}/gs)];
  const { 0: old = "", index = 0 } = places[at % places.length] ?? {};
  return text.slice(0, index) + scrap + text.slice(index + old.length);
}

async function generated(project) {
  cpSync(join(REPOSITORY, "examples/starter"), project.root, { recursive: true });
  project.write({ ".bylaw/policy/a.rules": 'prefix_rule(["git", "push"], "forbidden")\n', "AGENTS.md": "Ours.\n" });
  await bylaw(project, "generate");
}

const PROJECTS = {
  "the agents' files": {
    commands: ["audit --file src/a.ts", "init --yes --dry-run"],
    async prepare(project) {
      await generated(project);
      project.remove(".bylaw");
    },
  },
  "outputs, the lock, receipts and backups": {
    commands: ["status --diff", "adopt --dry-run", "update --dry-run", "revert --last --dry-run", "clean --dry-run"],
    isRead: (path) => !/^\.bylaw\/(rules|skills|agents|commands|guard)\//.test(path),
    async prepare(project) {
      await generated(project);
      await bylaw(project, "add rule --template go");
      await bylaw(project, "remove rule go");
      await bylaw(project, "add hook --all");
    },
  },
  "other tools' folders": {
    commands: ["init --yes --dry-run"],
    prepare: (project) =>
      project.write({
        ".ruler/ruler.toml":
          'default_agents = ["claude"]\n[agents.codex]\nenabled = true\n[mcp_servers.a]\ncommand = "a"\nargs = ["b"]\n',
        ".ruler/AGENTS.md": "Ruled.\n",
        "rulesync.jsonc": '{ "targets": ["claudecode"], "features": ["*"] }',
        ".rulesync/rules/a.md": markdown(
          'root: false\ntargets: ["*"]\nglobs: ["src/**"]\ncursor: { alwaysApply: true }',
          "Synced.",
        ),
        ".rulesync/hooks.json": '{ "hooks": { "stop": [{ "command": "a", "timeout": 3 }] } }',
        ".rulesync/mcp.json": '{ "mcpServers": { "b": { "command": "b", "env": { "A": "b" } } } }',
        ".codi/codi.yaml": 'name: a\nversion: "1"\nagents: [claude-code]\n',
        ".codi/flags.yaml": "allow_force_push: { mode: enabled, value: false, locked: true }\n",
        ".codi/state.json": '{ "agents": { "claude-code": [{ "path": "CLAUDE.md", "generatedHash": "a" }] } }',
        ".codi/rules/b.md": markdown("scope: [src/**]\npriority: high", "Coded."),
        ".universal-ai-config/instructions/c.md": markdown("globs: { default: src/**, claude: lib/** }", "Universal."),
        ".universal-ai-config/hooks/a.json": '{ "hooks": { "stop": [{ "command": "c", "args": ["d"] }] } }',
      }),
  },
};

test.each(Object.entries(PROJECTS))(
  "damage to %s is never a crash",
  async (_, { prepare, commands, isRead }) => {
    const project = openFolder(join(scratchFolder(), "project"));
    await prepare(project);
    rmSync(project.at(".bylaw/local/written.json"), { force: true });
    const backups = project.exists(".bylaw/local") ? project.tree(".bylaw/local") : {};
    const paths = Object.keys({ ...project.tree(), ...backups }).filter((path) => isRead?.(path) ?? true);

    for (const change of fc.sample(damage, { seed: 10, numRuns: RUNS, unbiased: true })) {
      const path = paths[change.file % paths.length];
      const whole = project.read(path);
      project.write({ [path]: damaged(whole, change) });
      for (const command of commands) {
        const { notices = [] } = await bylaw(project, command);
        const crashes = notices.filter(({ code }) => ["internal", "adapter-failed"].includes(code));
        expect.soft(crashes, `${command} with ${path}:\n${project.read(path).slice(0, 1500)}`).toEqual([]);
      }
      project.write({ [path]: whole });
    }
  },
  3000 * RUNS,
);
