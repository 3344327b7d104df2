import { chmodSync, lstatSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { apply, listBackups, planRevert } from "../../packages/core/src/index.ts";
import { markdown } from "../support/project.ts";
import { folderWith, imported, importInto } from "./imported.ts";

const skill = (body, more = "") => markdown(`name: ship\ndescription: Ships it${more}`, body);

test("equal skills become one, with their files and executable bits", async () => {
  const folder = folderWith();
  for (const home of [".claude", ".codex", ".github"]) {
    folder.write({
      [`${home}/skills/ship/SKILL.md`]: skill("Run .codex/skills/ship/bin/go."),
      [`${home}/skills/ship/bin/go`]: Buffer.from([0, 255]),
    });
    chmodSync(folder.at(`${home}/skills/ship/bin/go`), 0o755);
  }
  const project = await importInto(folder);

  expect(Object.keys(project.outputs()).filter((path) => path.endsWith("/go"))).toEqual([
    ".agents/skills/ship/bin/go",
    ".claude/skills/ship/bin/go",
  ]);
  expect(project.tree()[".bylaw/skills/ship/bin/go"]).toBe("\0\xff");
  if (process.platform !== "win32") expect(statSync(project.at(".agents/skills/ship/bin/go")).mode & 0o100).toBe(0o100);
  expect(project.outcomeOf(".codex/skills/ship/bin/go")).toBe("merged");
  expect(project.noticed("moved-file")).toMatchObject([{ path: ".bylaw/skills/ship/SKILL.md" }]);
});

test("different skills of one name are reported, and each agent keeps its own under that name", async () => {
  const project = await imported({
    ".claude/skills/ship/SKILL.md": skill("One."),
    ".agents/skills/ship/SKILL.md": skill("Two."),
  });

  expect(project.configOf("claude").skills).toMatchObject([{ name: "ship", body: "One." }]);
  expect(project.configOf("codex").skills).toMatchObject([{ name: "ship", body: "Two." }]);
  expect(project.read(".agents/skills/ship/SKILL.md")).toContain("Two.");
  expect(project.noticed("versions-differ")).toMatchObject([{ path: ".bylaw/skills/ship-codex/SKILL.md" }]);
});

test("a skill is imported whatever its name, with a warning", async () => {
  const project = await imported({
    ".claude/skills/bare/SKILL.md": "# Does a thing\n",
    ".claude/skills/myThing/SKILL.md": markdown("description: Mine", "A."),
    ".agents/skills/group/other/SKILL.md": skill("B."),
  });

  expect(project.configOf("codex").skills).toMatchObject([
    { name: "bare", description: "Does a thing" },
    { name: "myThing" },
    { name: "other" },
  ]);
  expect(project.noticed("skill-name").map(({ path }) => path)).toEqual([
    ".bylaw/skills/myThing/SKILL.md",
    ".bylaw/skills/other/SKILL.md",
  ]);
});

test("what a skill or a command may do unasked stays with its agent", async () => {
  const project = await imported({
    ".agents/skills/ship/SKILL.md": skill("Ship.", "\nallowed-tools: Bash\nmetadata: { team: web }"),
    ".claude/commands/db/add.md": markdown("argument-hint: [a] <b>\nallowed-tools: Bash(git add *)", "Add $ARGUMENTS."),
  });

  expect(project.header(".claude/skills/ship/SKILL.md")).toEqual({
    name: "ship",
    description: "Ships it",
    metadata: { team: "web" },
  });
  expect(project.header(".agents/skills/ship/SKILL.md")["allowed-tools"]).toBe("Bash");
  expect(project.exists(".bylaw/commands/db/add.md")).toBe(true);
  expect(project.header(".claude/skills/db-add/SKILL.md")).toMatchObject({
    "argument-hint": "[a] <b>",
    "allowed-tools": "Bash(git add *)",
  });
  expect(project.header(".agents/skills/db-add/SKILL.md")).not.toHaveProperty("allowed-tools");
});

test("commands of Cursor and prompts of Copilot become commands, and one that a skill hid is kept too", async () => {
  const project = await imported({
    ".cursor/commands/fix.md": "Fix it.\n",
    ".github/prompts/updateSDKVersion.prompt.md": markdown("description: Updates\nagent: ask", "Update."),
    ".claude/skills/ship/SKILL.md": skill("The skill."),
    ".claude/commands/ship.md": "The command.\n",
  });

  expect(project.configOf("copilot").commands).toMatchObject([
    { name: "fix" },
    { name: "update-sdk-version", native: { agent: "ask" } },
  ]);
  expect(project.read(".claude/skills/ship/SKILL.md")).toContain("The skill.");
  expect(project.read(".claude/skills/ship-claude/SKILL.md")).toContain("The command.");
});

test.each(["Read, Bash(git add *)", "Read Bash(git add *)", '[Read, "Bash(git add *)"]'])(
  "tools: %s is one list",
  async (tools) => {
    const project = await imported(
      { ".claude/agents/a.md": markdown(`name: a\ndescription: A\ntools: ${tools}`, "Do.") },
      { targets: ["claude"] },
    );
    expect(project.configOf("claude").agents[0].tools).toEqual(["Read", "Bash(git add *)"]);
  },
);

test("a subagent of several agents becomes one, and models and unknown keys stay with their agent", async () => {
  const project = await imported({
    ".claude/agents/README.md": "About these.\n",
    ".claude/agents/review.md": markdown(
      "name: review\ndescription: Use when: asked\nmodel: opus\ncolor: red\ntools: Read",
      "Review.",
    ),
    ".codex/agents/review.toml":
      'name = "review"\ndescription = "Use when: asked"\nmodel_reasoning_effort = "high"\ndeveloper_instructions = "Review."\n',
    ".github/agents/plan.agent.md": markdown("description: Plans\ntools: [read, web/fetch]", "Plan."),
  });

  expect(project.header(".claude/agents/review.md")).toEqual({
    name: "review",
    description: "Use when: asked",
    model: "opus",
    color: "red",
    tools: "Read",
  });
  expect(project.header(".cursor/agents/review.md")).toEqual({ name: "review", description: "Use when: asked" });
  expect(project.toml(".codex/agents/review.toml").model_reasoning_effort).toBe("high");
  expect(project.header(".github/agents/plan.agent.md").tools).toEqual(["read", "web/fetch"]);
  expect(project.header(".claude/agents/plan.md").tools).toBe("Read, web/fetch");
  expect(project.outcomeOf(".claude/agents/README.md")).toBe("left");
});

test.each([
  ["a skill", ".claude/skills/ship", "../../shared/ship"],
  ["the folder of skills", ".claude/skills", "../shared"],
  ["SKILL.md", ".claude/skills/ship/SKILL.md", "../../../shared/ship/SKILL.md"],
])(
  "a link in the place of %s is replaced and never written through, and each revert undoes the last step",
  async (_, path, to) => {
    const folder = folderWith({ "shared/ship/SKILL.md": skill("Ship.") })
      .link(path, to)
      .link(".agents/skills/ship", "../../.claude/skills/ship");
    const before = folder.tree();
    const project = await importInto(folder);
    const after = project.tree();

    expect(project.configOf("claude").skills).toHaveLength(1);
    expect(lstatSync(project.at(path)).isSymbolicLink()).toBe(false);
    expect(project.read("shared/ship/SKILL.md")).toBe(skill("Ship."));
    for (const tree of [before, after]) {
      await apply(planRevert(project.root, listBackups(project.root)[0].id));
      expect(project.tree()).toEqual(tree);
    }
  },
);

test("a link that leads nowhere or out of the project is left alone, and one that an import would break gets a warning", async () => {
  const folder = folderWith({
    "../outside.md": "Outside.\n",
    "CLAUDE.md": "Mine.\n",
    ".agents/skills/gone/SKILL.md": "Here.\n",
  });
  folder
    .link(".claude/rules/out.md", "../../../outside.md")
    .link(".claude/skills/gone", "../../nowhere")
    .link("GEMINI.md", "CLAUDE.md");
  const project = await importInto(folder);

  expect([".claude/rules/out.md", ".claude/skills/gone"].map(project.outcomeOf)).toEqual(["left", "left"]);
  expect(project.sourceText()).not.toContain("Outside.");
  expect(project.exists("nowhere")).toBe(false);
  expect(project.noticed("moved-file")).toMatchObject([{ path: "GEMINI.md" }]);
});
