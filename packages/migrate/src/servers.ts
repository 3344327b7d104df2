import type { DataMap } from "@bylaw/core";
import { compact, type Target } from "./targets.ts";
import { mapOf, pick, rename, textsOf, unlessEmpty } from "./values.ts";

/** Keys that only one agent reads, under its own names. Those that approve tools in advance are not carried over. */
const OWN_KEYS: Record<Target, Record<string, string>> = {
  claude: { timeout: "timeout", oauth: "oauth", headersHelper: "headersHelper" },
  codex: {
    enabledTools: "enabled_tools",
    disabledTools: "disabled_tools",
    startupTimeoutSec: "startup_timeout_sec",
    toolTimeoutSec: "tool_timeout_sec",
    bearerTokenEnvVar: "bearer_token_env_var",
    envHttpHeaders: "env_http_headers",
  },
  cursor: { envFile: "envFile", auth: "auth" },
  copilot: { tools: "tools" },
};

/** Every key that `serverFor` or `isSwitchedOff` reads. */
export const SERVER_KEYS = [
  ...["type", "transport", "command", "args", "env", "envVars", "cwd", "url", "httpUrl", "headers"],
  ...["description", "enabled", "disabled"],
  ...Object.values(OWN_KEYS).flatMap(Object.keys),
];

export const isSwitchedOff = ({ enabled, disabled }: DataMap) => enabled === false || disabled === true;

/** All four tools spell a server nearly as Claude Code does. */
export function serverFor(target: Target, written: DataMap): DataMap {
  const common = { ...pick(written, ["description"]), native: rename(written, OWN_KEYS[target]) };
  const [command, ...leadingArgs] = textsOf(written.command);
  if (command === undefined) {
    const type = (written.type ?? written.transport) === "sse" ? "sse" : undefined;
    return compact({
      type,
      url: written.url ?? written.httpUrl,
      headers: unlessEmpty(mapOf(written.headers)),
      ...common,
    });
  }
  const passedOn = Object.fromEntries(textsOf(written.envVars).map((name) => [name, `\${${name}}`]));
  const args = unlessEmpty([...leadingArgs, ...[written.args ?? []].flat()]);
  return compact({
    command,
    args,
    env: unlessEmpty({ ...passedOn, ...mapOf(written.env) }),
    cwd: written.cwd,
    ...common,
  });
}
