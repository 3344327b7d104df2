import { once } from "node:events";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect, onTestFinished, test } from "vitest";
import { ALL_TARGETS, CLI, createProject, REPOSITORY, scratchFolder, settings } from "../support/project.ts";
import { ask, origin, run } from "./loopback.ts";

// The CLI has the real resolver and dialler, so requests name only a server of the test, as 127.0.0.1 or localhost.

const source = (network) => ({ ".bylaw/bylaw.yaml": settings(ALL_TARGETS, `network: { ${network} }\n`) });
const bylaw = (project, args, cli = CLI) => run([process.execPath, cli, ...args], project.env, project.root);

describe("policy explain --url", () => {
  test("gives the decision, the entry and each agent's way", () => {
    const project = createProject(source('allow: ["**.a.test"], deny: [bad.a.test]'));
    expect(project.report("policy explain --url https://BAD.a.test./x")).toMatchObject({
      ...{ status: 0, type: "policy-explain", host: "bad.a.test", decision: "deny", reason: "denied" },
      entry: { text: "bad.a.test", path: ".bylaw/bylaw.yaml", line: 3 },
      agents: ALL_TARGETS.map(() => ({ by: ["native"] })),
    });
    expect(project.bylaw("policy explain --url a.test").stdout).toMatch(
      /^Decision: allow\n.*:3:20 {2}\*\*\.a\.test\n/s,
    );
    const { reason, agents } = project.report("policy explain --url http://0x7f.1");
    expect([reason, agents.find(({ id }) => id === "copilot").by]).toEqual(["local-address", []]);
  });

  test("knows limited mode, no policy, and bad usage", () => {
    const project = createProject(source("allow: [a.test], mode: limited"));
    expect(project.report("policy explain --url http://a.test --method post")).toMatchObject({ reason: "method" });
    expect(project.report("policy explain --url https://a.test").proxy).toContain("mitm: true");
    expect(createProject().report("policy explain --url a.test")).not.toHaveProperty("decision");
    for (const args of ["--url http://", "--url a.test ls"]) {
      expect(project.report(`policy explain ${args}`)).toMatchObject({ status: 1, notices: [{ code: "usage" }] });
    }
  });
});

describe("proxy -- COMMAND", () => {
  test("runs it behind the proxy, logs, sums up the blocks and passes on the exit code", async () => {
    const [project, { port, seen }] = [createProject(source("allow: [127.0.0.1]")), await origin()];
    const script = `curl -s http://127.0.0.1:${port}/secret; curl -fs http://localhost:${port}/[1-2]; exit 7`;
    expect(await bylaw(project, ["proxy", "--log", "log.jsonl", "--", "sh", "-c", script])).toEqual({
      status: 7,
      stdout: "got GET /secret",
      stderr: "The proxy blocked 2 requests:\n    2  localhost  a local address\n",
    });
    expect(seen).toHaveLength(1);
    const lines = project.read("log.jsonl").trim().split("\n");
    expect(lines.map((line) => JSON.parse(line).decision)).toEqual(["allow", "deny", "deny"]);
    expect(lines.join()).not.toContain("secret");
  });

  test("keeps stdout for --json and the token from the command, and reports one that is missing", () => {
    const project = createProject(source("allow: []"));
    const { stdout, stderr } = project.bylaw("proxy --json -- env", {
      env: { BYLAW_PROXY_TOKEN: "secret", no_proxy: "*" },
    });
    expect(JSON.parse(stdout)).toEqual({ type: "proxy", exitCode: 0, blocked: [], notices: [] });
    expect(stderr).toMatch(/^no_proxy=$/m);
    expect(stderr).not.toContain("secret");
    expect(project.report("proxy --root . nonesuch")).toMatchObject({ status: 127, notices: [{ code: "cannot-run" }] });
  });

  test.each([
    ["SIGTERM", 143],
    ["SIGINT", 130],
  ])("passes on %s", async (signal, code) => {
    const project = createProject({ ...source("allow: []"), "wait.sh": "echo up; exec sleep 60" });
    const child = project.start("proxy -- sh wait.sh");
    await once(child.stdout, "data");
    child.kill(signal);
    expect(await once(child, "exit")).toEqual([code, null]);
  });
});

test("proxy follows the source, and keeps the old policy while the new one is invalid", async () => {
  const [project, { port }] = [createProject(source("allow: []")), await origin()];
  const child = project.start("proxy --http 0 --socks 0 --admin 0 --json");
  onTestFinished(() => void child.kill());
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const next = async () => JSON.parse((await lines.next()).value);
  const { http, admin, token } = await next();
  const post = () => ask({ http: new URL(http) }, `POST http://127.0.0.1:${port}/`);
  const control = (path, body) =>
    fetch(admin + path, { method: "POST", headers: { authorization: `Bearer ${token}` }, body });
  expect(await post()).toBe("403 blocked-by-policy");

  project.write(source("allow: [127.0.0.1]"));
  expect([await next(), await post()]).toMatchObject([{ ok: true }, "200"]);
  await control("/mode", '{"mode":"limited"}');
  expect(await post()).toBe("403 blocked-by-method-policy");
  await control("/reload");
  project.write(source('allow: ["*"]'));
  expect([await next(), await post()]).toMatchObject([{ ok: false, notices: [{ code: "invalid-host" }] }, "200"]);
  expect((await control("/reload")).status).toBe(400);

  child.kill();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("without the package only the proxy is missing, and a copy that came with the clone needs consent", async () => {
  const folder = scratchFolder();
  for (const name of ["bin", "dist"])
    cpSync(join(REPOSITORY, "packages/cli", name), join(folder, name), { recursive: true });
  const project = createProject(source("allow: [a.test]"));
  const alone = (line) => bylaw(project, line.split(" "), join(folder, "bin/bylaw.js"));
  for (const line of ["generate", "policy explain --url a.test"])
    expect(await alone(line)).toMatchObject({ status: 0 });
  const hint = expect.stringContaining("npm install --save-dev @bylaw/network-proxy");
  expect(await alone("proxy -- true")).toMatchObject({ status: 1, stderr: hint });

  project.link("node_modules/@bylaw/network-proxy", join(REPOSITORY, "packages/network-proxy"));
  expect(await alone("proxy -- true")).toMatchObject({ status: 0, stderr: "The proxy blocked nothing.\n" });
  project.commit();
  expect(await alone("proxy -- true")).toMatchObject({ status: 1, stderr: expect.stringContaining("--trust") });
});

test("the other commands that load the source know the key too", () => {
  const project = createProject({
    ...source("allow: [a.test]"),
    ".cursor/rules/own.mdc": "---\nalwaysApply: true\n---\nOwn.\n",
  });
  project.git("init");
  for (const line of ["import --yes", "generate"]) expect(project.report(line), line).toMatchObject({ status: 0 });
  project.git("add", "--all");
  expect(project.report("hooks run pre-commit")).toMatchObject({ status: 0, ok: true });
  expect(project.read(".bylaw/bylaw.yaml")).toContain("network: { allow: [a.test] }");
});
