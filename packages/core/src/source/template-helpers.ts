import type { Artifact } from "../config.ts";
import { parentOf } from "../project/paths.ts";
import type { Placement } from "../render/place.ts";
import { isPointedTo } from "../render/pointers.ts";
import { pathFor, type Target } from "../target.ts";
import { flatName } from "./names.ts";
import { hintFor } from "./suggest.ts";

/** The functions that a template can call. Each path is from the project root, as this target has it. */
export function templateHelpers({ id, config, paths, adapter }: Target, { sharedRules, skillCopies }: Placement) {
  function find<T extends Artifact>(kind: string, artifacts: T[], name: string): T {
    const found = artifacts.find((artifact) => artifact.name === name);
    if (found) return found;
    const names = artifacts.map((artifact) => artifact.name);
    throw new Error(`${adapter.name} has no ${kind} "${name}". ${names.length > 0 ? hintFor(name, names) : ""}`.trim());
  }
  const rule = (name: string) => find("rule", config.rules, name);
  const skill = (name: string) => find("skill", config.skills, name);
  const agent = (name: string) => find("subagent", config.agents, name);
  const command = (name: string) => find("command", config.commands, name);

  /** Where an agent has no file for something, its source is the file to read. */
  const output = (pattern: string | undefined, { name, source }: Artifact) =>
    pattern ? pathFor(pattern, name) : source.path;
  const inSkill = ({ name, source }: Artifact, file: string) => {
    const copy = skillCopies.find(({ skill, targets }) => skill.name === flatName(name) && targets.includes(id));
    return `${copy?.folder ?? parentOf(source.path)}/${file}`;
  };

  return {
    rulePath(name: string) {
      const shared = sharedRules.find((placed) => placed.rule.name === name && placed.targets.includes(id));
      const pattern = isPointedTo(rule(name), adapter.capabilities) ? paths.onDemandRules : paths.rules;
      return shared?.path ?? output(pattern, rule(name));
    },
    skillPath: (name: string, file = "SKILL.md") => inSkill(skill(name), file),
    agentPath: (name: string) => output(paths.agents, agent(name)),
    commandPath: (name: string) =>
      adapter.capabilities.commands?.form === "skill"
        ? inSkill(command(name), "SKILL.md")
        : output(paths.commands, command(name)),

    ruleSourcePath: (name: string) => rule(name).source.path,
    skillSourcePath: (name: string, file = "SKILL.md") => `${parentOf(skill(name).source.path)}/${file}`,
    agentSourcePath: (name: string) => agent(name).source.path,
    commandSourcePath: (name: string) => command(name).source.path,

    mcpToolRef(server: string, tool = "*") {
      const { toolName = "{server}/{tool}", hyphensAsUnderscores } = adapter.capabilities.mcp ?? {};
      const spell = (name: string) => (hyphensAsUnderscores ? name.replaceAll("-", "_") : name);
      return toolName.replace(/\{(server|tool)\}/g, (_, part) => spell(part === "server" ? server : tool));
    },
  };
}
