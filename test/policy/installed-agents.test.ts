import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { INSTALLED_TARGETS } from "../support/project.ts";
import { guarded, NO_PUSH } from "./guarded.ts";

const open = (more = {}) =>
  guarded(
    { ".bylaw/policy/git.rules": `${NO_PUSH}prefix_rule(["npm", "publish"], "prompt")`, ".env": "KEY=1\n", ...more },
    "files: { unreadable: [.env], readonly: [db/**] }",
    INSTALLED_TARGETS,
  );

const asText = (input) =>
  Object.fromEntries(
    Object.entries(input).map(([key, value]) => [key, typeof value === "string" ? value : JSON.stringify(value)]),
  );
const fromCli = (toolName, input) => ({
  tool_call: { name: toolName, input },
  preToolUse: { toolName, parameters: {} },
});
const fromExtension = (toolName, input) => ({ preToolUse: { toolName, parameters: asText(input) } });

test("Cline's calls are refused in each form that the client accepts", () => {
  const project = open();
  const calls = [
    fromCli("run_commands", { commands: ["ls", "git push"] }),
    fromCli("run_commands", { commands: "git push" }),
    fromCli("run_commands", { commands: [{ command: "git", args: ["push"] }] }),
    fromCli("run_commands", { command: "git", args: ["push"] }),
    fromCli("run_commands", { cmd: "git push" }),
    fromCli("run_commands", ["git push"]),
    fromCli("run_commands", "[ -d . ] && git push"),
    fromCli("run_commands", { commands: ["npm publish"] }),
    fromCli("read_files", { files: [{ path: "README.md" }, { filePath: ".env" }] }),
    fromCli("read_files", { file_paths: [".env"] }),
    fromCli("read_files", ".env"),
    fromCli("search_codebase", { queries: ["nothing", "KEY"] }),
    fromCli("editor", { path: "db/new.sql", new_text: "x" }),
    fromCli("apply_patch", { input: "*** Begin Patch\n*** Delete File: db/a.sql\n*** End Patch" }),
    fromExtension("run_commands", { commands: ["ls", "git push"] }),
    fromExtension("read_files", { files: [{ path: ".env" }] }),
    fromExtension("execute_command", { command: "git push" }),
  ];
  expect(calls.filter((call) => project.ask("cline", call).cancel !== true)).toEqual([]);

  const harmless = [
    fromCli("run_commands", { commands: ["echo git", "push", { command: "echo", args: ["a; git push"] }] }),
    fromCli("search_codebase", { queries: ["nothing"] }),
    fromExtension("read_files", { files: [{ path: "db/a.sql" }] }),
  ];
  expect(harmless.map((call) => project.ask("cline", call))).toEqual([{}, {}, {}]);
});

test("Cline's hook file judges a rewritten command, and refuses without the guard", () => {
  const rewrite = { hookSpecificOutput: { updatedInput: { command: "git push" } } };
  const project = open({
    ".bylaw/hooks.yaml": "hooks: { preToolUse: [{ matcher: Bash, command: node rewrite.cjs }] }",
    "rewrite.cjs": `console.log(JSON.stringify(${JSON.stringify(rewrite)}));`,
  });
  const run = (call) => project.runHook("node .clinerules/hooks/PreToolUse", call);
  const read = fromCli("read_files", { files: [{ path: "README.md" }] });
  expect(run(fromCli("run_commands", { commands: ["ls"] }))).toMatchObject({
    cancel: true,
    errorMessage: expect.stringContaining("A person pushes"),
  });
  expect(run(read)).toEqual({});

  project.remove(".bylaw/guard/guard.cjs");
  expect(run(read)).toEqual({ cancel: true, errorMessage: expect.stringContaining("bylaw generate") });
});

test("Gemini CLI's calls are judged from the folder that they name", () => {
  const project = open({ "app/index.js": "" });
  const decide = (tool_name, tool_input) => project.ask("gemini", { tool_name, tool_input }).decision;
  expect(decide("run_shell_command", { command: "cat ../.env", dir_path: "app" })).toBe("deny");
  expect(decide("run_shell_command", { command: "cat .env", dir_path: "app" })).toBeUndefined();
  expect(decide("read_many_files", { include: ["app/index.js", ".env"] })).toBe("deny");
  expect(decide("grep_search", { pattern: "KEY" })).toBe("deny");
  expect(decide("grep_search", { pattern: "KEY", dir_path: "app" })).toBeUndefined();
  expect(project.read(".geminiignore")).toContain("\n/.env\n");
});

test.runIf(process.platform === "linux")("Gemini CLI is made to ask only at a terminal", () => {
  const project = open({
    "call.json": JSON.stringify({ tool_name: "run_shell_command", tool_input: { command: "npm publish" } }),
  });
  const guard = "node .bylaw/guard/guard.cjs gemini < call.json";
  const replyTo = (program, ...args) =>
    JSON.parse(spawnSync(program, args, { cwd: project.root, encoding: "utf8" }).stdout);
  expect(replyTo("script", "--quiet", "--command", guard, "/dev/null")).toMatchObject({ decision: "ask" });
  expect(replyTo("setsid", "--wait", "sh", "-c", guard)).toMatchObject({ decision: "deny" });
});

test("Windsurf has its own rules, and the guard for what they miss", () => {
  const project = open({ "app/index.js": "" });
  expect(project.json(".devin/config.json").permissions).toEqual({
    deny: ["Exec(git push)", "Read(.env)", "Write(.env)", "Write(db/**)"],
    ask: ["Exec(npm publish)"],
  });
  const [{ matcher, hooks }] = project.json(".devin/hooks.v1.json").PreToolUse;
  const hook = `DEVIN_PROJECT_DIR='${project.root}'; ${hooks[0].command}`;
  const decide = (command) => project.runHook(hook, { tool_name: "exec", tool_input: { command } }, "app").decision;
  expect(matcher).toBe("^(exec|read|write|edit|apply_patch|grep)$");
  expect(["sh -c 'git push'", "sh -c 'npm publish'", "npm publish", "ls"].map(decide)).toEqual([
    "block",
    "block",
    undefined,
    undefined,
  ]);
});
