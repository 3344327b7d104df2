import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { parse, stringify } from "smol-toml";
import { type Client, DELEGATED_TASK, eventStream, type ModelRequest, plainText, type Session } from "../client.ts";
import { MOCK_URL, startIsolated } from "../isolation.ts";
import { patchFor } from "../patch.ts";
import { setUp } from "../set-up.ts";

const json = JSON.stringify;

/** The default model calls most tools from a script. */
const script = (input: string) => ({ name: "exec", input });

const shell = (cmd: string) =>
  script(`const r = await tools.exec_command(${json({ cmd })}); text("exit " + r.exit_code + "\\n" + r.output)`);

export const codex: Client = {
  async prepare(session) {
    const { root, home, modules, prompt, model } = session;
    const program = join(modules, ".bin/codex");
    const env = { CODEX_HOME: join(home, ".codex"), MOCK_KEY: "mock" };
    const mock = { name: "mock", base_url: `${MOCK_URL}/v1`, env_key: "MOCK_KEY" };
    const config = {
      model,
      model_provider: "mock",
      sandbox_mode: "workspace-write",
      // Its sandbox leaves an empty .git and the like in each folder that it may write.
      sandbox_workspace_write: { exclude_slash_tmp: true },
      analytics: { enabled: false },
      model_providers: { mock: { ...mock, request_max_retries: 0, stream_max_retries: 0 } },
      projects: { [root]: { trust_level: "trusted" } },
    };
    const save = (more = {}) => writeFileSync(join(env.CODEX_HOME, "config.toml"), stringify({ ...config, ...more }));
    mkdirSync(env.CODEX_HOME);
    save();
    // A plugin's hooks need reviewing too, so this cannot wait.
    await setUp(program, session, env);
    session.setup = [];
    Object.assign(config, parse(readFileSync(join(env.CODEX_HOME, "config.toml"), "utf8")));
    const hooks = await hooksToReview(program, { ...session, env: { ...session.env, ...env } });
    save({ hooks: { state: Object.fromEntries(hooks.map((hook) => [hook.key, acceptance(hook)])) } });
    return { command: [program, "exec", "--skip-git-repo-check", "--", prompt], env };
  },

  endpoint: "/v1/responses",

  callsFor(step, { root }) {
    if ("shell" in step) return [shell(step.shell)];
    if ("read" in step) return [shell(`cat '${join(root, step.read).replaceAll("'", "'\\''")}'`)];
    if ("server" in step) {
      return [script(`text(await tools.${`mcp__${step.server}__${step.tool}`.replaceAll("-", "_")}({}))`)];
    }
    if (!("delegate" in step)) return [script(`text(await tools.apply_patch(${json(patchFor(step, root))}))`)];
    const task = {
      task_name: step.delegate.toLowerCase().replace(/\W/g, "_"),
      message: DELEGATED_TASK,
      fork_turns: "none",
    };
    return [
      { namespace: "collaboration", name: "spawn_agent", input: { ...task, agent_type: step.delegate } },
      { namespace: "collaboration", name: "wait_agent", input: {} },
    ];
  },

  reply(_, call) {
    let item: object = { type: "message", role: "assistant", content: [{ type: "output_text", text: "ok" }] };
    if (call) {
      const { id: call_id, name, namespace, input } = call;
      item =
        typeof input === "string"
          ? { type: "custom_tool_call", call_id, name, input }
          : { type: "function_call", call_id, name, namespace, arguments: json(input) };
    }
    return eventStream([
      { type: "response.output_item.done", item },
      { type: "response.completed", response: { id: `response_${call?.id ?? "end"}` } },
    ]);
  },

  toolsIn: (request) =>
    [request, ...request.input]
      .flatMap(({ tools = [] }) => tools)
      .flatMap((tool) => tool.tools ?? tool)
      .map(({ name, type }) => name ?? type),

  outputOf: ({ input }, callId) =>
    plainText(input.find((item: ModelRequest) => item.call_id === callId && "output" in item)?.output),
};

/** The hash of a plugin's hook has a second part, for the plugin's files. */
function acceptance({ currentHash }: { currentHash: string }) {
  const [trusted_hash, trusted_content_hash] = currentHash.split("/");
  return { trusted_hash, trusted_content_hash };
}

/** Codex skips a hook until its hash is in the user's config. These are the ones that it would ask about. */
async function hooksToReview(program: string, session: Session): Promise<{ key: string; currentHash: string }[]> {
  const server = startIsolated([program, "app-server"], session);
  const closed = once(server, "close");
  const send = (message: object) => server.stdin.write(`${json(message)}\n`);
  // A broken config ends the server early, and `codex exec` then says why.
  server.stdin.on("error", () => {});
  server.stderr.resume();

  let hooks = [];
  send({ id: 1, method: "initialize", params: { clientInfo: { name: "conformance", version: "1" } } });
  for await (const line of createInterface({ input: server.stdout })) {
    const { id, result } = JSON.parse(line);
    if (id === 1) send({ id: 2, method: "hooks/list", params: { cwds: [session.cwd] } });
    if (id !== 2) continue;
    hooks = result?.data[0].hooks ?? [];
    server.stdin.end();
  }
  await closed;
  return hooks;
}
