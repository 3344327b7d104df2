import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Client, DELEGATED_TASK, eventStream, type ModelRequest, plainText } from "../client.ts";
import { MOCK_URL } from "../isolation.ts";

export const claude: Client = {
  async prepare({ root, cwd, home, modules, prompt, steps, model }) {
    const projects = Object.fromEntries([root, cwd].map((path) => [path, { hasTrustDialogAccepted: true }]));
    const servers = steps.flatMap((step) => ("server" in step ? `mcp__${step.server}` : []));
    const permissions = { defaultMode: "default", allow: ["Bash", "Read", "Edit", "Write", "Agent", ...servers] };
    const settings = { enableAllProjectMcpServers: true, permissions, model };
    mkdirSync(join(home, ".claude"));
    writeFileSync(join(home, ".claude.json"), JSON.stringify({ hasCompletedOnboarding: true, projects }));
    writeFileSync(join(home, ".claude/settings.json"), JSON.stringify(settings));
    return {
      command: [join(modules, `@anthropic-ai/claude-code-linux-${process.arch}/claude`), "-p", "--", prompt],
      env: {
        ANTHROPIC_BASE_URL: MOCK_URL,
        ANTHROPIC_API_KEY: "mock",
        CLAUDE_CODE_TMPDIR: home,
        // Otherwise MCP tools are sent without their descriptions, and a slow server misses the first request.
        ENABLE_TOOL_SEARCH: "false",
        CLAUDE_CODE_MCP_STARTUP_WAIT_MS: "60000",
        CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1",
      },
    };
  },

  endpoint: "/v1/messages",

  callsFor(step, { root }) {
    if ("shell" in step) return [{ name: "Bash", input: { command: step.shell } }];
    if ("read" in step) return [{ name: "Read", input: { file_path: join(root, step.read) } }];
    if ("create" in step) return [{ name: "Write", input: { file_path: join(root, step.create), content: step.text } }];
    if ("edit" in step) {
      return [
        { name: "Edit", input: { file_path: join(root, step.edit), old_string: step.from, new_string: step.to } },
      ];
    }
    if ("server" in step) return [{ name: `mcp__${step.server}__${step.tool}`, input: {} }];
    const task = { description: "Task", prompt: DELEGATED_TASK, run_in_background: false };
    return [{ name: "Agent", input: { ...task, subagent_type: step.delegate } }];
  },

  reply({ model }, call) {
    const usage = { input_tokens: 1, output_tokens: 1 };
    const id = `msg_${call?.id ?? "end"}`;
    const block = call ? { type: "tool_use", id: call.id, name: call.name, input: {} } : { type: "text", text: "" };
    const delta = call
      ? { type: "input_json_delta", partial_json: JSON.stringify(call.input) }
      : { type: "text_delta", text: "ok" };
    return eventStream([
      { type: "message_start", message: { id, type: "message", role: "assistant", model, content: [], usage } },
      { type: "content_block_start", index: 0, content_block: block },
      { type: "content_block_delta", index: 0, delta },
      { type: "content_block_stop", index: 0 },
      { type: "message_delta", delta: { stop_reason: call ? "tool_use" : "end_turn" }, usage },
      { type: "message_stop" },
    ]);
  },

  toolsIn: ({ tools = [] }) => tools.map(({ name }: ModelRequest) => name),

  outputOf({ messages }, callId) {
    const blocks = messages.flatMap(({ content }: ModelRequest) => content);
    return plainText(blocks.find((block: ModelRequest) => block.tool_use_id === callId)?.content);
  },
};
