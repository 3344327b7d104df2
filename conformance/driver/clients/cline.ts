import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Client, DELEGATED_TASK } from "../client.ts";
import { MOCK_URL } from "../isolation.ts";
import { copilot } from "./copilot.ts";

export const cline: Client = {
  // Both speak OpenAI's chat completions.
  ...copilot,

  async prepare({ home, modules, prompt, model = "mock" }) {
    const provider = "openai-compatible";
    const settings = { provider, apiKey: "mock", model, baseUrl: `${MOCK_URL}/v1` };
    const providers = { [provider]: { settings, updatedAt: new Date(0).toISOString(), tokenSource: "manual" } };
    const folder = join(home, ".cline/data/settings");
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, "providers.json"),
      JSON.stringify({ version: 1, lastUsedProvider: provider, providers }),
    );
    return {
      // Without --act it runs in a mode that has no skills and no subagents.
      command: [join(modules, `@cline/cli-linux-${process.arch}/bin/cline`), "--act", "--auto-approve", "true", prompt],
      env: { CLINE_SESSION_BACKEND_MODE: "local" },
    };
  },

  callsFor(step, { root }) {
    if ("shell" in step) return [{ name: "run_commands", input: { commands: [step.shell] } }];
    if ("read" in step) return [{ name: "read_files", input: { files: [{ path: join(root, step.read) }] } }];
    if ("server" in step) return [{ name: `${step.server}__${step.tool}`, input: {} }];
    if ("delegate" in step) return [{ name: `subagent_${step.delegate}`, input: { prompt: DELEGATED_TASK } }];
    if ("create" in step) return [{ name: "editor", input: { path: join(root, step.create), new_text: step.text } }];
    return [{ name: "editor", input: { path: join(root, step.edit), old_text: step.from, new_text: step.to } }];
  },
};
