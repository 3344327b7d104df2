import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { ALL_TARGETS, createProject, settings } from "../support/project.ts";

export const NO_PUSH = 'prefix_rule(["git", "push"], "forbidden", justification = "A person pushes")\n';

/** A generated project, with the agents' side of a hook call. */
export function guarded(files, more = "", targets = ALL_TARGETS) {
  const project = createProject({ ".bylaw/bylaw.yaml": settings(targets, more), ...files });
  const { notices } = project.generate();
  const run = (program, args, payload, options = {}) => {
    const input = typeof payload === "string" ? payload : JSON.stringify({ cwd: project.root, ...payload });
    return spawnSync(program, args, { cwd: project.root, env: project.env, input, encoding: "utf8", ...options });
  };
  const replyOf = ({ status, stdout, stderr }) => {
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  return {
    ...project,
    notices,
    ask: (agent, payload) => replyOf(run(process.execPath, [".bylaw/guard/guard.cjs", agent], payload)),
    /** Runs a hook's command as an agent does, in a shell. */
    runHook: (command, payload, cwd = "") => replyOf(run(command, [], payload, { shell: true, cwd: project.at(cwd) })),
  };
}

/** How each agent tells its pre-tool hook of a shell line. */
export const SHELL = {
  claude: (command) => ({ tool_name: "Bash", tool_input: { command } }),
  codex: (command) => ({ tool_name: "Bash", tool_input: { command } }),
  copilot: (command) => ({ toolName: "bash", toolArgs: JSON.stringify({ command }) }),
  cursor: (command) => ({ hook_event_name: "beforeShellExecution", command }),
};

export const patch = (...lines) => ({
  tool_name: "apply_patch",
  tool_input: { command: ["*** Begin Patch", ...lines, "*** End Patch"].join("\n") },
});

export const decisionOf = (reply) => reply.permission ?? reply.hookSpecificOutput?.permissionDecision;
export const reasonOf = (reply) => reply.agent_message ?? reply.hookSpecificOutput?.permissionDecisionReason;
