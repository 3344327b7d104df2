import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Client, DELEGATED_TASK, type ModelRequest } from "../client.ts";
import { MOCK_URL } from "../isolation.ts";

const MODEL = "gemini-2.5-pro";

export const gemini: Client = {
  async prepare({ root, cwd, home, modules, prompt }) {
    const settings = {
      security: { auth: { selectedType: "gemini-api-key" } },
      privacy: { usageStatisticsEnabled: false },
      general: { enableAutoUpdate: false },
      // Its check for loops would ask the model, and stop a long script.
      model: { disableLoopDetection: true },
    };
    const save = (path: string, data: object) => writeFileSync(join(home, ".gemini", path), JSON.stringify(data));
    mkdirSync(join(home, ".gemini/acknowledgments"), { recursive: true });
    save("settings.json", settings);
    save("trustedFolders.json", { [root]: "TRUST_FOLDER" });
    save("acknowledgments/agents.json", { [cwd]: subagentHashes(join(cwd, ".gemini/agents")) });
    const program = join(modules, "@google/gemini-cli/bundle/gemini.js");
    return {
      command: [process.execPath, program, "--model", MODEL, "--yolo", "--prompt", prompt],
      env: { GEMINI_API_KEY: "mock", GOOGLE_GEMINI_BASE_URL: MOCK_URL, GEMINI_CLI_NO_RELAUNCH: "true" },
    };
  },

  endpoint: `/v1beta/models/${MODEL}:streamGenerateContent`,

  callsFor(step, { root }) {
    if ("shell" in step) return [{ name: "run_shell_command", input: { command: step.shell } }];
    if ("read" in step) return [{ name: "read_file", input: { file_path: join(root, step.read) } }];
    if ("server" in step) return [{ name: `mcp_${step.server}_${step.tool}`, input: {} }];
    if ("delegate" in step)
      return [{ name: "invoke_agent", input: { agent_name: step.delegate, prompt: DELEGATED_TASK } }];
    if ("create" in step)
      return [{ name: "write_file", input: { file_path: join(root, step.create), content: step.text } }];
    const change = { instruction: "Edit.", old_string: step.from, new_string: step.to };
    return [{ name: "replace", input: { file_path: join(root, step.edit), ...change } }];
  },

  reply(request, call) {
    // A subagent must end with this call.
    const end = this.toolsIn(request).includes("complete_task")
      ? { functionCall: { name: "complete_task", args: { result: "ok" } } }
      : { text: "ok" };
    const part = call ? { functionCall: { id: call.id, name: call.name, args: call.input } } : end;
    const candidate = { content: { role: "model", parts: [part] }, finishReason: "STOP" };
    return `data: ${JSON.stringify({ candidates: [candidate] })}\n\n`;
  },

  toolsIn: ({ tools = [] }) =>
    tools
      .flatMap(({ functionDeclarations = [] }: ModelRequest) => functionDeclarations)
      .map(({ name }: ModelRequest) => name),

  outputOf({ contents }, callId) {
    const results = contents
      .flatMap(({ parts }: ModelRequest) => parts)
      .map((part: ModelRequest) => part.functionResponse);
    const { response } = results.find((result?: ModelRequest) => result?.id?.endsWith(callId)) ?? {};
    return response?.output ?? response?.error;
  },
};

/** Each user must accept each version of a project's subagent. */
function subagentHashes(folder: string): Record<string, string> {
  const texts = existsSync(folder) ? readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8")) : [];
  return Object.fromEntries(
    texts.map((text) => [/^name: "?([\w-]+)/m.exec(text)?.[1], createHash("sha256").update(text).digest("hex")]),
  );
}
