import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createProject, REPOSITORY } from "../support/project.ts";
import { install } from "./catalog.ts";

async function withHook(name, files) {
  const project = await install(createProject(files), (template) => template.name === name);
  const call = (payload, ...args) => {
    const input = JSON.stringify({ session_id: "one", cwd: project.root, ...payload });
    const options = { cwd: project.root, env: project.env, input, encoding: "utf8" };
    return spawnSync(process.execPath, [`.bylaw/hooks/${name}.mjs`, ...args], options);
  };
  return { project, call };
}

const tool = (tool_name, tool_input) => ({ tool_name, tool_input });

describe("tests-gate", () => {
  const FILES = {
    "package.json": '{ "scripts": { "test": "node check.cjs" } }',
    "check.cjs": 'require("assert").equal(require("fs").readFileSync("answer", "utf8"), "42", "wrong answer")',
    answer: "0",
  };
  const stop = (stop_hook_active = false) => ({ hook_event_name: "Stop", stop_hook_active });

  test("finds the tests, and holds the agent until they pass", async () => {
    const { project, call } = await withHook("tests-gate", FILES);
    project.commit();

    expect(call(stop())).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/"npm run test" fails.*wrong answer/s),
    });
    project.write({ answer: "42" });
    expect(call(stop(true), "node check.cjs").status).toBe(0);
  });

  test("lets go when the agent changes nothing, and after three tries", async () => {
    const { project, call } = await withHook("tests-gate", FILES);
    project.commit();
    const attempt = (answer, isAgain) => {
      if (answer) project.write({ answer });
      return call(stop(isAgain), "node check.cjs").status;
    };

    expect([attempt("1", false), attempt(undefined, true)]).toEqual([2, 0]);
    expect([attempt("2", false), attempt("3", true), attempt("4", true), attempt("5", true)]).toEqual([2, 2, 2, 0]);
  });

  test("runs nothing for a session that changed nothing, but sees a change that was committed", async () => {
    const { project, call } = await withHook("tests-gate", FILES);
    project.commit();
    call({ hook_event_name: "SessionStart" });

    expect(call(stop(), "node check.cjs").status).toBe(0);
    project.write({ answer: "1" }).commit();
    call({ hook_event_name: "SessionStart" });
    expect(call(stop(), "node check.cjs").status).toBe(2);
  });

  test("without git it holds once, and without tests never", async () => {
    const { project, call } = await withHook("tests-gate", FILES);

    expect([false, true].map((isAgain) => call(stop(isAgain), "node check.cjs").status)).toEqual([2, 0]);
    project.remove("package.json");
    expect(call(stop()).status).toBe(0);
  });
});

describe("protect-tests", () => {
  const OLD = "test('a', () => {\n  expect(a).toBe(1);\n});\n";
  const FILES = { "src/a.test.ts": OLD, "src/latest.ts": "a\n", "tests/test_b.py": "assert b\n" };
  const edit = (file_path, old_string, new_string) => tool("Edit", { file_path, old_string, new_string });
  const shell = (command) => tool("Bash", { command });

  test.each([
    [2, edit("src/a.test.ts", "toBe(1)", "toBe(2)")],
    [2, edit("src/a.test.ts", "", "")],
    [2, edit("tests/test_b.py", "assert b", "pytest.skip()\nassert b")],
    [2, tool("Write", { file_path: "src/a.test.ts", content: "test('a', () => {\n});\n" })],
    [2, shell("cd src && rm -f 'a.test.ts'")],
    [2, shell("git rm -r tests")],
    [2, shell("sed -i s/1/2/ src/*.test.ts")],
    [2, shell("echo >tests/test_b.py")],
    [0, edit("src/a.test.ts", "});", "});\n\ntest('b', () => {});")],
    [0, edit("src/latest.ts", "a", "b")],
    [0, shell("sed -n 1p src/a.test.ts && pytest tests > out.txt; rm -r tests/__pycache__")],
  ])("exits with %i for %j", async (status, payload) => {
    const { call } = await withHook("protect-tests", FILES);
    expect(call(payload).status).toBe(status);
  });

  test("a test is free to change only in the session that made it, and --ask asks", async () => {
    const { project, call } = await withHook("protect-tests", FILES);
    const change = edit(project.at("src/b.test.ts"), "toBe(1)", "toBe(2)");

    expect(call(tool("Write", { file_path: project.at("src/b.test.ts"), content: OLD })).status).toBe(0);
    project.write({ "src/b.test.ts": OLD });

    expect(call(change).status).toBe(0);
    const { stdout } = call({ ...change, session_id: "two" }, "--ask");
    expect(JSON.parse(stdout).hookSpecificOutput.permissionDecision).toBe("ask");
  });
});

test("lint-after-edit reports what the project's linter finds, and is silent without one", async () => {
  const files = { "app/bad $(name).js": "debugger;\n", "app/good.js": "export const a = 1;\n" };
  const { project, call } = await withHook("lint-after-edit", files);
  const lint = (path) => call(tool("Write", { file_path: project.at(path) }));
  project.link("node_modules/@biomejs/biome", realpathSync(join(REPOSITORY, "node_modules/@biomejs/biome")));

  expect(lint("app/bad $(name).js")).toMatchObject({ status: 0, stderr: "" });
  project.write({ "biome.json": "{}" });

  expect(lint("app/bad $(name).js")).toMatchObject({ status: 2, stderr: expect.stringContaining("noDebugger") });
  expect(lint("app/good.js")).toMatchObject({ status: 0, stderr: "" });
});

test("audit-log keeps each call out of git, without contents or secrets", async () => {
  const { project, call } = await withHook("audit-log", {});
  project.remove(".bylaw/local").commit();
  const command =
    "API_KEY='hush 1' curl -H 'Authorization: Bearer hush2' https://me:hush3@example.com --password hush4";

  call(tool("Bash", { command }));
  call(tool("Write", { file_path: "a.txt", content: "hush5" }));

  const log = project.read(".bylaw/local/audit.jsonl");
  expect(log.match(/.+/g).map((line) => JSON.parse(line))).toMatchObject([
    { session: "one", tool: "Bash", target: expect.stringContaining("@example.com") },
    { tool: "Write", target: "a.txt" },
  ]);
  expect(log).not.toContain("hush");
  expect(project.git("status", "--porcelain").stdout).toBe("");
});
