import { beforeAll, describe, expect, test } from "vitest";
import { markdown } from "../test/support/project.ts";
import { canaries, clineSkills, names, scenario } from "./scenario.ts";

const named = (kind, name, more = "", mark = name) =>
  markdown(`name: ${name}\ndescription: "${kind}:${mark}:"${more}`, "Go.");

/** Each known quirk of the two clients, by hand. */
function handWritten(root) {
  const hook = (name) => `node ${root}/programs/hook.mjs ${name}`;
  const group = (name) => ({ hooks: [{ type: "command", command: hook(name) }] });
  const server = (name) => ({ command: "node", args: [`${root}/programs/mcp-server.mjs`, name] });
  const skills = {
    ".agents/skills/both": named("SKILL", "both", "", "both-shared"),
    ".agents/skills/off": named("SKILL", "off", "\ndisabled: true"),
    ".agents/skills/by-hand": named("SKILL", "by-hand", "\ndisable-model-invocation: true"),
    ".agents/skills/colon": markdown("name: colon\ndescription: SKILL:colon: Use when: x", "Go."),
    ".agents/skills/group/deep": named("SKILL", "deep"),
    ".agents/skills/nameless": markdown('description: "SKILL:nameless:"', "Go."),
    ".claude/skills/claude": named("SKILL", "claude"),
    ".claude/skills/outvoted": named("SKILL", "outvoted", "\ndisabled: true"),
    ".cline/skills/outvoted": named("SKILL", "outvoted"),
    ".clinerules/skills/old": named("SKILL", "old"),
    ".gemini/skills/both": named("SKILL", "both"),
    ".gemini/skills/listed-off": named("SKILL", "listed-off"),
  };
  return {
    ...Object.fromEntries(Object.entries(skills).map(([folder, text]) => [`${folder}/SKILL.md`, text])),
    "AGENTS.md": "TEXT:agents:\n",
    "CLAUDE.md": "TEXT:claude:\n",
    "GEMINI.md": "TEXT:gemini:\n\n@./AGENTS.md and @docs/more.md but not `@docs/span.md`\n",
    "docs/more.md": "TEXT:more:\n",
    "docs/span.md": "TEXT:span:\n",
    "src/AGENTS.md": "TEXT:src-agents:\n",
    "src/GEMINI.md": "TEXT:src-gemini:\n",
    "src/a.ts": "Text.\n",
    ".gemini/agents/good.md": named("AGENT", "good"),
    ".gemini/agents/_draft.md": named("AGENT", "draft"),
    ".gemini/agents/color.md": named("AGENT", "color", "\ncolor: red"),
    ".gemini/agents/tools.md": named("AGENT", "tools", "\ntools: [Read]"),
    ".gemini/settings.json": `// Note\n${JSON.stringify({
      context: { fileName: "AGENTS.md" },
      skills: { disabled: ["listed-off"] },
      mcp: { excluded: ["off"] },
      mcpServers: { on: server("on"), off: server("off") },
      hooks: { BeforeTool: [group("repeated"), group("repeated"), group("other")] },
    })}`,
    ".clinerules/plain.txt": "TEXT:plain:\n",
    ".clinerules/scoped.md": markdown('paths: ["lib/**"]', "TEXT:scoped:"),
    ".clinerules/bare.md": markdown("paths: **/*.ts", "TEXT:bare:"),
    ".clinerules/off.md": markdown("disabled: true", "TEXT:off:"),
    ".clinerules/deep/rule.md": "TEXT:deep:\n",
    ".clinerules/same.md": "TEXT:loser:\n",
    ".cline/rules/same.md": "TEXT:winner:\n",
    ".cline/agents/good.yaml": named("AGENT", "good"),
    ".cline/agents/suffix.md": named("AGENT", "suffix"),
    ".clinerules/hooks/PreToolUse": `${hook("bare")}\n`,
    ".cline/hooks/PreToolUse.sh": `${hook("suffixed")}\n`,
    ".cline/hooks/PreTool.sh": `${hook("misspelt")}\n`,
  };
}

describe.each(["cline", "gemini"])("the audit of hand-written files for %s", (client) => {
  const prepare = (project) => project.remove(".bylaw").write(handWritten(project.root));
  const run = scenario(client, { files: {}, targets: [client], prepare, steps: [{ read: "src/a.ts" }] });
  const predicted = {};
  beforeAll(() => {
    Object.assign(predicted, run.project?.report(`audit --target ${client} --file src/a.ts`).agents[client]);
  });
  const arriving = (list, when) => list.filter(({ arrives }) => arrives === when);
  const inFiles = (list, kind) => list.flatMap(({ path }) => canaries({ text: run.project.read(path) }, kind)).sort();

  test("predicts the text at the start and after a read, as often as it comes", () => {
    expect(canaries(run.first, "TEXT")).toContain("agents");
    expect(inFiles(predicted.atStart, "TEXT")).toEqual(canaries(run.first, "TEXT"));
    expect(inFiles([...predicted.atStart, ...predicted.forFile], "TEXT")).toEqual(canaries(run.last, "TEXT"));
  });

  test("predicts the skills and subagents", () => {
    const skills = arriving(predicted.skills, "start");
    if (client === "cline") expect(names(skills)).toEqual(clineSkills(run.first));
    else expect(inFiles(skills, "SKILL")).toEqual(canaries(run.first, "SKILL"));
    expect(inFiles(arriving(predicted.subagents, "start"), "AGENT")).toEqual(canaries(run.first, "AGENT"));
  });

  test("predicts the hooks and servers", () => {
    const commands = predicted.hooks.map(({ command, path }) => (command === path ? run.project.read(path) : command));
    expect(commands.map((command) => command.trim().split(" ").at(-1)).sort()).toEqual(names(run.hooks));
    expect(names(predicted.servers)).toEqual([...new Set(names(run.servers))]);
  });
});
