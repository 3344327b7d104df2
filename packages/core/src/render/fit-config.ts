import type { SubagentKey } from "../adapter.ts";
import { type Definition, HOOK_EVENTS, type Hook, type McpServer, type Rule, type Subagent } from "../config.ts";
import { lookUp } from "../data.ts";
import type { Notice } from "../notice.ts";
import type { Target } from "../target.ts";
import { commandAsSkill } from "./commands.ts";
import { fitGlobs } from "./fit-globs.ts";
import { fitPolicy } from "./fit-policy.ts";
import { isUserOnly } from "./place-skills.ts";
import { inputsAsVariables, usesInputs, withoutEditorVariables } from "./references.ts";

const SUBAGENT_KEYS: SubagentKey[] = [
  "tools",
  "disallowedTools",
  "model",
  "effort",
  "readonly",
  "skills",
  "mcpServers",
];

/** Cuts a target's config down to its capabilities, with a notice for all that goes. */
export function fitConfig(target: Target, notices: Notice[]): Target {
  const { config, adapter } = target;
  const { capabilities: can, name: agent } = adapter;
  const report = (level: Notice["level"], code: string, { source }: Definition, message: string, hint?: string) =>
    void notices.push({ code, level, ...source, target: target.id, message, hint });

  function ifCapable<T extends Definition>(capability: unknown, kind: string, items: T[]): T[] {
    if (capability) return items;
    for (const item of items) report("info", "unsupported-kind", item, `${agent} has no ${kind}`);
    return [];
  }

  function fitRule(rule: Rule): Rule {
    if (rule.activation === "manual" && !can.rules?.manual) {
      const message = `${agent} has no rules that wait to be named, so its model picks this one by its title`;
      report("warning", "manual-rule", rule, message, "Give it a description, globs, or alwaysApply: true.");
      return { ...rule, activation: "description", description: titleOf(rule) };
    }
    if (!can.rules || rule.globs.length === 0) return rule;
    const globs = fitGlobs(rule.globs, can.rules, (code, limit) => report("info", code, rule, `${agent} ${limit}`));
    return { ...rule, globs };
  }

  function fitSubagent(subagent: Subagent): Subagent {
    const fitted = { ...subagent };
    for (const key of SUBAGENT_KEYS.filter((key) => subagent[key] !== undefined && !can.agents?.keys.includes(key))) {
      report("info", "unsupported-key", subagent, `${agent} has no "${key}" for subagents, so it is left out`);
      fitted[key] = undefined;
    }
    const foreign = can.agents?.foreignModels;
    if (!foreign || !fitted.model || !new RegExp(foreign).test(fitted.model)) return fitted;
    const hint = `Name one for each target, as "model: { default: ${fitted.model}, ${target.id}: inherit }".`;
    report(
      "warning",
      "foreign-model",
      subagent,
      `${agent} has no model "${fitted.model}", so it uses its default`,
      hint,
    );
    return { ...fitted, model: undefined };
  }

  function fitServer(server: McpServer): McpServer[] {
    if (!can.mcp?.transports.includes(server.transport)) {
      report("info", "unsupported-transport", server, `${agent} has no ${server.transport} servers`);
      return [];
    }
    let fitted = server;
    if (fitted.transport === "stdio" && fitted.cwd !== undefined && !can.mcp.cwd) {
      report("info", "unsupported-key", server, `${agent} has no "cwd" for servers, so it is left out`);
      fitted = { ...fitted, cwd: undefined };
    }
    // Only an editor can ask for an input, so such a server keeps an editor's variables too.
    if (can.mcp.inputs && usesInputs(fitted)) return [fitted];
    if (!can.mcp.editorVariables) {
      const { server: plain, replaced } = withoutEditorVariables(fitted);
      for (const [from, to] of replaced)
        report("info", "editor-variable", server, `${agent} has no ${from}, so it gets "${to}"`);
      fitted = plain;
    }
    if (!usesInputs(fitted)) return [fitted];
    const { server: respelt, variables } = inputsAsVariables(fitted);
    const message = `${agent} cannot ask for an input, so it reads ${variables.join(", ")} from the environment`;
    report("info", "input-as-variable", server, message);
    return [respelt];
  }

  function fitHook(hook: Hook): Hook[] {
    if (lookUp(can.hooks?.events, hook.event) || can.hooks?.ownEvents.includes(hook.event)) return [hook];
    const isCommon = HOOK_EVENTS.some((event) => event === hook.event);
    if (isCommon) report("info", "unsupported-event", hook, `${agent} has no ${hook.event} event`);
    return [];
  }

  const commands = ifCapable(can.commands, "commands", config.commands);
  for (const command of commands.filter(({ body }) => !can.commands?.arguments && body.includes("$ARGUMENTS"))) {
    report("info", "command-arguments", command, `${agent} leaves $ARGUMENTS as it is; its model sees what was typed`);
  }
  const lowered = can.commands?.form === "skill" ? commands.map(commandAsSkill) : [];
  const skills = [...ifCapable(can.skills, "skills", config.skills), ...lowered].map((skill) => {
    if (isUserOnly(skill) && can.skills?.userOnlyBy === false) {
      report(
        "info",
        "unsupported-key",
        skill,
        `${agent} has no "disable-model-invocation", so its model may start this`,
      );
    }
    const limit = can.skills?.maxDescription ?? Infinity;
    if (skill.description.length <= limit) return skill;
    const message = `the description is cut to the ${limit} characters that ${agent} takes`;
    report("warning", "long-description", skill, message, "Shorten it.");
    return { ...skill, description: `${skill.description.slice(0, limit - 1).replace(/[\ud800-\udbff]$/, "")}…` };
  });

  return {
    ...target,
    config: {
      ...config,
      rules: ifCapable(can.rules, "rules", config.rules).map(fitRule),
      skills,
      commands,
      agents: ifCapable(can.agents, "subagents", config.agents).map(fitSubagent),
      mcpServers: ifCapable(can.mcp, "project file for MCP servers", config.mcpServers).flatMap(fitServer),
      hooks: ifCapable(can.hooks, "hooks", config.hooks).flatMap(fitHook),
      policy: fitPolicy(target, notices),
    },
  };
}

function titleOf({ body, name }: Rule): string {
  return /^#+ +(.{1,200})$/m.exec(body)?.[1]?.trim() ?? name;
}
