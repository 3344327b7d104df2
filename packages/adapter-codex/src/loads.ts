import { type Loaded, openScan, type Project, type Situation } from "@bylaw/core";
import { parse } from "yaml";
import { events, ownEvents, tools } from "./hooks.ts";
import { loadChain } from "./load-chain.ts";

/** Any key that its config lacks drops a subagent. These are the ones that come along from other agents' files. */
const FOREIGN_KEYS = ["color", "disallowedTools", "effort", "maxTurns", "mcpServers", "permissionMode", "readonly"];

/** As seen on Codex 0.177.3, in a project that its user trusts and whose hooks they have accepted. */
export async function loads(project: Project, situation: Situation): Promise<Loaded> {
  const scan = await openScan(project, situation, "Codex");
  const from = situation.inRepository ? "chain" : "cwd";
  const configs = scan.configs({ files: ".codex/config.toml", from });
  const hookFiles = scan.configs({ files: ".codex/hooks.json", from }).filter(({ data, locate }) => {
    const key = Object.keys(data).find((key) => key !== "hooks" && key !== "description");
    if (key)
      scan.warn("ignored-settings", locate([key]), [`cannot use this file: it has the key "${key}"`, "Remove it."]);
    return !key;
  });

  const isLink = (path: string) =>
    project.realPath(path) !== `${project.realPath(path.replace(/\/SKILL\.md$/, ""))}/SKILL.md`;
  return {
    ...loadChain(scan, situation, configs),
    skills: scan.skills({
      places: [
        { files: ".agents/skills/**/SKILL.md", from },
        { files: ".codex/skills/**/SKILL.md", from },
      ],
      identity: "name",
      keeps: "both",
      requires: ["description"],
      fault(_, { path, raw }) {
        if (raw.startsWith("\uFEFF")) return ["", "it starts with a byte order mark", "Save it as UTF-8 without one."];
        return isLink(path) ? ["", "its SKILL.md is a link", "Link the skill's folder in its place."] : undefined;
      },
      hides: (_, { path }) => forbidsImplicitUse(scan.markdown(path.replace(/SKILL\.md$/, "agents/openai.yaml"))?.text),
    }),
    subagents: scan.subagents({
      places: [{ files: ".codex/agents/**/*.toml", from }],
      identity: "name",
      keeps: "first",
      requires: ["name", "description", "developer_instructions"],
      fault(fields) {
        const key = Array.isArray(fields.tools) ? "tools" : FOREIGN_KEYS.find((name) => name in fields);
        return key ? [key, `it has the key "${key}"`, "Remove that key."] : undefined;
      },
    }),
    hooks: scan.hooks([...hookFiles, ...configs], {
      events: [...Object.values(events), ...ownEvents],
      tools,
      needsGroups: true,
    }),
    servers: scan.servers(configs, {
      key: "mcp_servers",
      isOff: ({ enabled }) => enabled === false,
      fault({ url, env, bearer_token }) {
        if (bearer_token) return ["does not start while a server has bearer_token", "Use bearer_token_env_var."];
        return url && env ? ["does not start while a server has both url and env", "Remove env."] : undefined;
      },
    }),
    notices: scan.notices,
  };
}

function forbidsImplicitUse(yaml: string | undefined): boolean {
  try {
    return yaml !== undefined && parse(yaml, { logLevel: "error" })?.policy?.allow_implicit_invocation === false;
  } catch {
    return false;
  }
}
