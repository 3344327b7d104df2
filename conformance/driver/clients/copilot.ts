import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Client, DELEGATED_TASK, type ModelRequest, plainText } from "../client.ts";
import { CACHE } from "../install.ts";
import { MOCK_URL } from "../isolation.ts";
import { patchFor } from "../patch.ts";

export const copilot: Client = {
  async prepare({ root, home, modules, prompt, model = "claude-sonnet-4.6" }) {
    mkdirSync(join(home, ".copilot"));
    writeFileSync(join(home, ".copilot/config.json"), JSON.stringify({ trustedFolders: [root] }));
    return {
      command: [join(modules, ".bin/copilot"), "-p", prompt, "--allow-all", "--silent"],
      env: {
        // The client unpacks itself there, which takes seconds.
        XDG_CACHE_HOME: join(CACHE, "copilot"),
        COPILOT_OFFLINE: "true",
        COPILOT_PROVIDER_BASE_URL: `${MOCK_URL}/v1`,
        COPILOT_MODEL: model,
      },
    };
  },

  endpoint: "/v1/chat/completions",

  callsFor(step, { root, model }) {
    if ("shell" in step) return [{ name: "bash", input: { command: step.shell, description: "Step" } }];
    if ("read" in step) return [{ name: "view", input: { path: join(root, step.read) } }];
    if ("server" in step) return [{ name: `${step.server}-${step.tool}`, input: {} }];
    if ("delegate" in step) {
      const task = { name: "task", description: "Task", prompt: DELEGATED_TASK, mode: "sync" };
      return [{ name: "task", input: { ...task, agent_type: step.delegate } }];
    }
    if (model?.startsWith("gpt-")) return [{ name: "apply_patch", input: patchFor(step, root) }];
    if ("create" in step) return [{ name: "create", input: { path: join(root, step.create), file_text: step.text } }];
    return [{ name: "edit", input: { path: join(root, step.edit), old_str: step.from, new_str: step.to } }];
  },

  reply({ model }, call) {
    let choice: object = { delta: { role: "assistant", content: "ok" }, finish_reason: "stop" };
    if (call) {
      const { id, name, input } = call;
      const tool =
        typeof input === "string"
          ? { type: "custom", custom: { name, input } }
          : { type: "function", function: { name, arguments: JSON.stringify(input) } };
      choice = { delta: { role: "assistant", tool_calls: [{ index: 0, id, ...tool }] }, finish_reason: "tool_calls" };
    }
    const id = `reply_${call?.id ?? "end"}`;
    const chunk = { id, object: "chat.completion.chunk", model, choices: [{ index: 0, ...choice }] };
    return `data: ${JSON.stringify(chunk)}\n\ndata: [DONE]\n\n`;
  },

  toolsIn: ({ tools = [] }) => tools.map((tool: ModelRequest) => (tool.function ?? tool.custom).name),

  outputOf: ({ messages }, callId) =>
    plainText(messages.find((message: ModelRequest) => message.tool_call_id === callId)?.content),
};
