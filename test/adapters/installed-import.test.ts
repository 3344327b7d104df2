import { chmodSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { createProject, INSTALLED_TARGETS, markdown } from "../support/project.ts";
import { generatedFor, servers } from "./generated.ts";

/** Runs `init` on hand-written files, with the three adapters installed. */
function imported(files, prepare) {
  const project = createProject(files).remove(".bylaw").install(INSTALLED_TARGETS);
  prepare?.(project);
  const report = project.report("init --yes");
  expect(report, JSON.stringify(report.notices)).toMatchObject({ status: 0 });
  expect(project.bylaw("check").status).toBe(0);
  const left = report.files.filter(({ outcome }) => outcome === "left").map(({ path }) => path);
  const yaml = (name) => parse(project.read(`.bylaw/${name}.yaml`));
  return { ...project, yaml, left: [...new Set(left)].sort() };
}

describe.each([...INSTALLED_TARGETS, "agents-md"])("%s", (id) => {
  test("brings a lost source back from its outputs", () => {
    const project = generatedFor([id], {
      ".bylaw/rules/team.md": "Be brief.\n",
      ".bylaw/rules/api/style.md": markdown("globs: src/**", "Scoped."),
      ".bylaw/rules/picked.md": markdown("alwaysApply: false\ndescription: Releases", "Picked."),
      ".bylaw/skills/ship/SKILL.md": markdown("description: Ships.", "Ship."),
      ".bylaw/commands/db/add.md": markdown("description: Adds.", "Add $ARGUMENTS."),
      ".bylaw/agents/reader.md": markdown("description: Reads.\ntools: Read, Grep", "Read."),
      ".bylaw/hooks.yaml": "hooks: { preToolUse: [{ matcher: Bash, command: scripts/check.sh, timeout: 10 }] }",
      ...servers({ db: { command: "db", env: { KEY: "${DB_KEY}" } }, wiki: { url: "https://wiki.example.com" } }),
    });
    const before = project.outputs();
    expect(project.remove(".bylaw").report(`init --yes --target ${id}`)).toMatchObject({ status: 0 });
    expect(project.outputs()).toEqual(before);
  });
});

test("Cline's files become source", () => {
  const script = "#!/bin/sh\necho '{\"cancel\": true}'\n";
  const project = imported(
    {
      ".clinerules/style.txt": "Be brief.\n",
      ".clinerules/api.md": markdown('paths: ["src/**"]', "Scoped."),
      ".clinerules/off.md": markdown("disabled: true", "Off."),
      ".clinerules/bank/notes.md": "Notes.\n",
      ".clinerules/workflows/ship.md": "Ship.\n",
      ".clinerules/hooks/PreToolUse": script,
      ".cline/agents/reader.yaml": markdown(
        "name: reader\ndescription: Reads.\ntools: read_files\nmodelId: a/b",
        "Read.",
      ),
    },
    (project) => chmodSync(project.at(".clinerules/hooks/PreToolUse"), 0o755),
  );
  expect(project.yaml("bylaw").targets).toEqual(["cline"]);
  expect(project.left).toEqual([".clinerules/bank/notes.md", ".clinerules/off.md"]);
  expect(project.read("AGENTS.md")).toContain("Be brief.");
  expect([project.header(".bylaw/rules/api.md").globs].flat()).toEqual(["src/**"]);
  expect(project.read(".cline/workflows/ship.md")).toContain("Ship.");
  expect(project.header(".cline/agents/reader.yaml")).toMatchObject({ tools: ["read_files"], modelId: "a/b" });
  expect(project.read(".bylaw/scripts/cline/PreToolUse")).toBe(script);
  expect(project.report("audit --target cline").agents.cline.hooks).toMatchObject([
    { command: ".bylaw/scripts/cline/PreToolUse" },
  ]);
});

test("a single .clinerules file makes way for the folder of hooks", () => {
  const project = imported({
    ".clinerules": "Be brief.\n",
    ".claude/settings.json": JSON.stringify({ permissions: { deny: ["Bash(git push *)"] } }),
  });
  expect(project.read("AGENTS.md")).toContain("Be brief.");
  expect(project.exists(".clinerules/hooks/PreToolUse")).toBe(true);
  expect(project.bylaw("revert --last").status).toBe(0);
  expect(project.read(".clinerules")).toBe("Be brief.\n");
});

test("Gemini CLI's files become source", () => {
  const project = imported({
    "GEMINI.md": "Be brief.\n",
    "api/GEMINI.md": "Scoped.\n",
    ".gemini/commands/db/add.toml": 'description = "Adds."\nprompt = "Add {{args}}."\n',
    ".gemini/commands/diff.toml": 'prompt = "Review !{git diff}"\n',
    ".gemini/agents/reader.md": markdown(
      "name: reader\ndescription: Reads.\ntools: [read_file]\nmax_turns: 5",
      "Read.",
    ),
    ".gemini/settings.json": `// Mine\n${JSON.stringify({
      ui: { theme: "Dracula" },
      mcpServers: { wiki: { httpUrl: "https://wiki.example.com", headers: { Key: "$WIKI_KEY" }, trust: true } },
      hooks: {
        BeforeTool: [{ matcher: "write|replace", hooks: [{ type: "command", command: "check", timeout: 5000 }] }],
      },
    })}`,
  });
  expect(project.left).toEqual([".gemini/commands/diff.toml", ".gemini/settings.json"]);
  expect(project.read("GEMINI.md")).not.toContain("Be brief.");
  expect(project.read("AGENTS.md")).toContain("Be brief.");
  expect(project.read(".gemini/rules.md")).toContain("Before you work on `api/**`");
  expect(project.read(".bylaw/commands/db/add.md")).toContain("Add $ARGUMENTS.");
  expect(project.header(".gemini/agents/reader.md")).toMatchObject({ tools: ["read_file"], max_turns: 5 });
  expect(project.yaml("mcp").mcpServers.wiki).toEqual({
    url: "https://wiki.example.com",
    headers: { Key: "${WIKI_KEY}" },
    native: { gemini: { trust: true } },
  });
  const { ui, hooks } = JSON.parse(project.read(".gemini/settings.json").replace("// Mine\n", ""));
  expect(ui).toEqual({ theme: "Dracula" });
  expect(hooks.BeforeTool).toHaveLength(1);
  expect(hooks.BeforeTool[0].hooks).toEqual([{ type: "command", command: "check", timeout: 5000 }]);
  expect(["write_file", "replace", "glob"].map((tool) => new RegExp(hooks.BeforeTool[0].matcher).test(tool))).toEqual([
    true,
    true,
    false,
  ]);
});

test("Windsurf's and Cascade's files become source", () => {
  const project = imported({
    ".windsurfrules": "Be brief.\n",
    ".windsurf/rules/tests.md": markdown("trigger: glob\nglobs: **/*.test.ts", "Scoped."),
    ".windsurf/rules/named.md": markdown("trigger: manual\ndescription: Named", "Manual."),
    "api/.windsurf/rules/style.md": markdown("trigger: always_on", "Nested."),
    ".windsurf/workflows/ship.md": markdown("description: Ships.", "Ship."),
    ".windsurf/hooks.json": '{ "hooks": { "pre_run_command": [{ "command": "check" }] } }',
    ".devin/config.json": JSON.stringify({
      permissions: { deny: ["Exec(git push)", "Read(.env)"], allow: ["Exec(ls)"] },
    }),
  });
  expect(project.left).toEqual([".devin/config.json", ".windsurf/hooks.json"]);
  expect(["tests", "named", "api-style"].map((name) => project.header(`.devin/rules/${name}.md`))).toEqual([
    { trigger: "glob", globs: "**/*.test.ts" },
    { trigger: "manual", description: "Named" },
    { trigger: "glob", globs: "api/**" },
  ]);
  expect(project.header(".agents/skills/ship/SKILL.md").triggers).toEqual(["user"]);
  expect(project.report("policy check git push").decision).toBe("forbidden");
  expect(project.json(".devin/config.json").permissions.allow).toEqual(["Exec(ls)"]);
});
