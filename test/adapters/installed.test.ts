import { describe, expect, test } from "vitest";
import {
  ALL_TARGETS,
  createProject,
  INSTALLED_TARGETS,
  markdown,
  SEVEN_TARGETS,
  settings,
} from "../support/project.ts";
import { generatedFor, hooks, matching, servers } from "./generated.ts";

const RULE = { ".bylaw/rules/team.md": "Be brief.\n" };
const SCOPED = { ".bylaw/rules/api/style.md": markdown("globs: src/**, lib/*.c", "Scoped.") };
const skill = (name, header) => ({ [`.bylaw/skills/${name}/SKILL.md`]: markdown(header, "Go.") });

describe("an adapter that is not installed", () => {
  test.each(["generate", "init --target cline", "import --from cline"])(
    "stops %s with its install command",
    (command) => {
      const project = createProject({
        ".bylaw/bylaw.yaml": settings(command === "generate" ? ["cline"] : ["claude"]),
        ...RULE,
      });
      if (command.startsWith("init")) project.remove(".bylaw");
      const before = project.tree();
      const { status, stderr } = project.bylaw(command);
      expect([status, project.tree()]).toEqual([1, before]);
      expect(stderr).toContain("npm install --save-dev @bylaw/adapter-cline");
    },
  );

  test("is named by init where its agent has files", () => {
    const project = createProject({ ".clinerules/a.md": "A.\n" }).remove(".bylaw");
    expect(project.report("init --yes").notices).toMatchObject([{ code: "missing-adapter", path: ".clinerules" }]);
    expect(project.read(".clinerules/a.md")).toBe("A.\n");
  });
});

describe("agents-md", () => {
  test("gets rules, pointers and skills in the two standard places, and Claude Code gets them once", () => {
    const project = generatedFor(["agents-md", "claude"], { ...SCOPED, ...skill("ship", "description: Ships.") });
    expect(project.read("AGENTS.md")).toContain(
      "Before you work on `src/**`, `lib/*.c`, read `.agents/on-demand/api/style.md`.",
    );
    expect(Object.keys(project.outputs())).toEqual(
      expect.arrayContaining([".agents/on-demand/api/style.md", ".agents/skills/ship/SKILL.md", ".claude/CLAUDE.md"]),
    );
    expect(project.notices).toEqual([]);
  });

  test("goes without what another reader of AGENTS.md would get twice, and says so", () => {
    const project = generatedFor(["agents-md", "cursor"], { ...RULE, ...SCOPED });
    expect(project.read("AGENTS.md")).toContain("Be brief.");
    expect(project.read("AGENTS.md")).not.toContain("on-demand");
    expect(project.notices).toEqual(["not-shared rules/api/style.md"]);
  });

  test.each([
    ["init --yes", {}, ALL_TARGETS],
    ["init --yes", { "AGENTS.md": "Be brief.\n" }, ["codex"]],
    ["init --yes --target agents-md", { "AGENTS.md": "Be brief.\n" }, ["agents-md"]],
  ])("is chosen only on request: %s with %j", (command, files, chosen) => {
    const project = createProject(files).remove(".bylaw");
    expect(project.report(command).targets.map(({ id }) => id)).toEqual(chosen.toSorted());
    if (files["AGENTS.md"]) expect(project.read("AGENTS.md")).toContain("Be brief.");
  });
});

describe("Cline", () => {
  test("gets its version of a skill in the folder that wins, unless that would reach another agent", () => {
    const varied = skill("ship", "description: { default: Theirs., cline: Its own. }");
    expect(generatedFor(["cline", "claude"], varied).header(".agents/skills/ship/SKILL.md").description).toBe(
      "Its own.",
    );
    expect(generatedFor(["cline", "claude", "codex"], varied).notices).toEqual(["shadowed skills/ship/SKILL.md"]);
  });

  test("says what it cannot take", () => {
    const { notices } = generatedFor(["cline"], {
      ...skill("ship", "description: Ships.\ndisable-model-invocation: true"),
      ...servers({ db: { command: "db" } }),
      ...hooks({ stop: [{ command: "check" }] }),
      ".bylaw/agents/a.md": markdown("description: A.\ntools: Bash(git log *), WebSearch", "Go."),
    });
    expect(notices).toEqual([
      "answer-ignored hooks.yaml",
      "tool-widened agents/a.md",
      "unsupported-key skills/ship/SKILL.md",
      "unsupported-kind mcp.yaml",
      "unsupported-tool agents/a.md",
    ]);
  });
});

describe("Gemini CLI", () => {
  test.each([
    ["an import", { "GEMINI.md": "@AGENTS.md\n" }, ""],
    ["a setting", { ".gemini/settings.json": '{ "context": { "fileName": ["GEMINI.md", "AGENTS.md"] } }' }, ""],
    ["a native setting", {}, "native: { gemini: { context: { fileName: AGENTS.md } } }"],
  ])("is not led to AGENTS.md again where %s does that", (_, files, more) => {
    const project = generatedFor(["gemini"], { ...RULE, ...SCOPED, ...files }, more);
    expect(project.read("GEMINI.md").match(/^@\.\/.*/gm)).toEqual(["@./.gemini/rules.md"]);
  });

  test("gets each rule once where GEMINI.md is a link to AGENTS.md", () => {
    const project = createProject({
      ".bylaw/bylaw.yaml": settings(["gemini"]),
      "AGENTS.md": "Mine.\n",
      ...RULE,
      ...SCOPED,
    });
    project.install(["gemini"]).link("GEMINI.md", "AGENTS.md").generate();
    expect(
      project
        .read("AGENTS.md")
        .match(/^@.*|Mine\.|Be brief\./gm)
        .sort(),
    ).toEqual(["@./.gemini/rules.md", "Be brief.", "Mine."]);
    expect(project.bylaw("check").status).toBe(0);
  });

  test("matches whole tool names", () => {
    const project = generatedFor(["gemini"], matching(["Edit|Write", "mcp__my-db", "^web_"]));
    expect(project.json(".gemini/settings.json").hooks.BeforeTool.map(({ matcher }) => matcher)).toEqual([
      "^(replace|write_file)$",
      "^(mcp_my-db_.*)$",
      "^web_",
    ]);
  });
});

describe("Windsurf", () => {
  const files = {
    ...RULE,
    ...SCOPED,
    ...skill("ship", "description: Ships."),
    ".bylaw/commands/fix.md": "Fix it.\n",
    ...servers({ wiki: { url: "https://wiki.example.com", headers: { Key: "${KEY}" } } }),
    ...matching(["Bash"]),
  };

  test("gets its own spellings", () => {
    const project = generatedFor(["windsurf"], files);
    expect(project.header(".devin/rules/api--style.md")).toEqual({ trigger: "glob", globs: "src/**,lib/*.c" });
    expect(project.header(".agents/skills/fix/SKILL.md").triggers).toEqual(["user"]);
    expect(project.json(".devin/mcp_config.json").mcpServers).toEqual({
      wiki: { transport: "http", url: "https://wiki.example.com", headers: { Key: "${env:KEY}" } },
    });
    expect(project.exists(".devin/config.json")).toBe(false);
  });

  test("loads each thing once beside six other targets, by its switches", () => {
    const project = generatedFor(SEVEN_TARGETS, {
      ...files,
      ".bylaw/rules/docs.md": markdown("globs: docs/**", "Docs."),
    });
    const counts = () => {
      const { atStart, onDemand, skills, hooks } = project.report("audit --target windsurf").agents.windsurf;
      return [[...atStart, ...onDemand], skills, hooks].map(({ length }) => length);
    };
    expect(counts()).toEqual([3, 2, 1]);
    project.remove(".devin/config.json");
    expect(counts()).toEqual([4, 4, 2]);
  });

  test("warns of what it would miss", () => {
    const { notices } = generatedFor(["windsurf", "claude"], {
      ".bylaw/rules/long.md": "Word. ".repeat(2600),
      ...SCOPED,
      "CLAUDE.md": "Mine.\n",
      ".windsurf/rules/old.md": "Old.\n",
    });
    expect(notices).toEqual([
      "hidden-instructions .windsurf/rules",
      "hidden-instructions CLAUDE.md",
      "truncated AGENTS.md",
    ]);
  });
});

test("the audit has nothing to warn of in the outputs for all seven", () => {
  const project = generatedFor(
    SEVEN_TARGETS,
    { ...RULE, ...SCOPED, ".bylaw/commands/fix.md": "Fix.\n", ...matching(["Bash"]) },
    "files: { unreadable: [.env] }",
  );
  const { agents, findings } = project.report("audit");
  expect(findings.filter(({ level }) => level === "warning")).toEqual([]);
  for (const id of INSTALLED_TARGETS) {
    expect(agents[id].hooks.map(({ command }) => command).sort()).toEqual([
      "check",
      `node .bylaw/guard/guard.cjs ${id}`,
    ]);
  }
});
