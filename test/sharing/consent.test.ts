import { execSync } from "node:child_process";
import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { createBaseline, createPreset, errorsOf, extending, follower, generate } from "./baseline.ts";

const hook = (command) => `hooks:\n  stop:\n    - command: ${JSON.stringify(command)}\n`;
const skill = (header, body = "Do it.") => markdown(`description: A skill.\n${header}`, body);

async function requestsOf(project, options?) {
  const errors = await errorsOf(project, options);
  expect(errors.filter(({ code }) => code !== "needs-consent")).toEqual([]);
  return errors.map(({ path }) => path.replace(/.*\/baseline\//, ""));
}

test("a hook added upstream reaches no output before consent, which the lock then holds for everyone", () => {
  const baseline = createBaseline({ "rules/style.md": "Use tabs.\n" });
  const project = follower(baseline.url);
  project.generate("--trust");
  const before = project.tree();

  baseline.write({ "hooks.yaml": hook("echo CANARY") }).commit();
  // Neither an earlier --trust nor the variable for CI stands for a look at this hook.
  const refused = project.bylaw("update", { env: { BYLAW_TRUST: "1" } });
  expect(refused).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/hooks.yaml:3.*runs echo CANARY\n.*--trust/),
  });
  expect(project.tree()).toEqual(before);

  expect(project.report("update --trust")).toMatchObject({ status: 0 });
  expect(project.read(".claude/settings.json")).toContain("echo CANARY");
  expect(project.json(".bylaw/lock.json").sources[baseline.url].consent).toEqual({
    "hooks.yaml: a hook on stop runs echo CANARY": expect.stringMatching(/^[\da-f]{32}$/),
  });
  const teammate = follower(baseline.url, { ".bylaw/lock.json": project.read(".bylaw/lock.json") });
  teammate.generate();
  expect(teammate.outputs()).toEqual(project.outputs());
});

const granting = (word) => ({
  "agents/helper.md": markdown(`description: Helps.\nnative: { claude: { permissionMode: ${word} } }`, "Help."),
  "bylaw.yaml": `native: { claude: { model: ${word} } }\nmodes: { open: { outputDirs: { claude: .${word} } } }\n`,
  "commands/status.md": `Look at !\`${word}\`.\n`,
  "hooks.yaml": hook(word),
  "hooks/lib.mjs": `// ${word}`,
  "mcp.yaml": `mcpServers:\n  db: { command: db, env: { MODE: ${word} } }\n  web: { url: "https://${word}.test" }\n`,
  "policy/default.rules": `prefix_rule(["${word}"], decision = "allow")\nhost_executable("git", ["/${word}/git"])\n`,
  "skills/hooked/SKILL.md": skill(`hooks: { Stop: [{ hooks: [{ type: command, command: ${word} }] }] }`),
  "skills/plain/notes.txt": `#!/bin/sh\n${word}\n`,
  "skills/plain/tool.lua": `${word}()`,
  "skills/tools/SKILL.md": skill(`allowed-tools: Bash(${word})`),
});
const harmless = (word) => ({
  "hooks/script.yaml": `# ${word}\n${hook("node .bylaw/hooks/main.mjs")}`,
  "hooks/main.mjs": "import './lib.mjs';",
  "policy/deny.rules": `prefix_rule(["deny-${word}"], decision = "forbidden")\n`,
  "rules/style.md": `Use ${word}.\n`,
  "skills/plain/SKILL.md": skill("", word),
  "skills/plain/references/guide.md": word,
});

test("each thing that runs or grants is listed, and again when it changes, but nothing else is", async () => {
  const baseline = createBaseline({ ...granting("one"), ...harmless("one") });
  const project = follower(baseline.url);
  const twice = ["bylaw.yaml", "mcp.yaml", "policy/default.rules"];
  const expected = [...Object.keys(granting("")), ...twice].sort();
  expect(await requestsOf(project)).toEqual([...expected, "hooks/main.mjs", "hooks/script.yaml"].sort());
  expect(project.outputs()).toEqual({});
  await generate(project, { consent: true });

  baseline.write(harmless("two")).commit();
  expect(await requestsOf(project, { latest: true })).toEqual([]);
  baseline.write(granting("two")).commit();
  expect(await requestsOf(project, { latest: true })).toEqual(expected);
});

test("what is excluded needs no consent, and consent outlasts a mode and a new ref", async () => {
  const baseline = createBaseline({ "rules/style.md": "Use tabs.", "hooks.yaml": hook("check") });
  const project = follower(baseline.url);
  const using = (entry, more) => project.write({ ".bylaw/bylaw.yaml": extending(entry, more) });
  expect(await requestsOf(using(baseline.url, "exclude: [hooks.yaml]"))).toEqual([]);
  expect(await requestsOf(using(baseline.url, ""))).toEqual(["hooks.yaml"]);
  await generate(project, { consent: true });
  await generate(using(baseline.url, "modes: { quiet: { types: [rules] } }\nmode: quiet"));
  expect(await requestsOf(using(`${baseline.url}#main`, ""))).toEqual([]);
  const other = createBaseline({ "hooks.yaml": hook("check") });
  expect(await requestsOf(using([other.url, `${baseline.url}#main`], ""))).toEqual(["hooks.yaml"]);
});

test("a variable cannot change a command without consent", async () => {
  const baseline = createBaseline({
    "bylaw.yaml": "variables: { theirs: a, ours: a }",
    "hooks.yaml": hook("{{theirs}}"),
  });
  const project = follower(baseline.url, { ".bylaw/hooks.yaml": hook("run {{ours}}") });
  await generate(project, { consent: true });
  baseline.write({ "bylaw.yaml": "variables: { theirs: b, ours: b, unused: b }" }).commit();
  expect(await requestsOf(project, { latest: true })).toEqual(["bylaw.yaml", "hooks.yaml"]);
});

test("a layer cannot leave out the project's own denials without consent", async () => {
  const project = follower(createBaseline({ "bylaw.yaml": "types: [rules]" }).url);
  expect(await requestsOf(project)).toEqual([]);
  project.write({ ".bylaw/policy/own.rules": 'prefix_rule(["rm"], decision = "forbidden")' });
  expect(await requestsOf(project)).toEqual(["bylaw.yaml"]);
});

test("git hooks take a baseline's commands only once it is pinned, and then need no network", () => {
  const commands = "gitHooks: { commands: { mark: touch marked } }";
  const baseline = createBaseline({ "bylaw.yaml": commands, "skills/a/SKILL.md": skill("") });
  const project = follower(baseline.url).commit().write({ "notes.txt": "Notes.\n" });
  project.git("add", "--all");
  expect(project.report("hooks run pre-commit")).toMatchObject({ status: 1, notices: [{ code: "not-pinned" }] });
  expect(project.report("generate").notices).toMatchObject([{ message: expect.stringContaining("touch marked") }]);
  expect(project.exists("marked")).toBe(false);

  project.generate("--trust");
  baseline.remove(".git");
  project.git("add", "--all");
  const { steps, ...report } = project.report("hooks run pre-commit");
  expect(report).toMatchObject({ status: 0 });
  expect(steps).toContainEqual(expect.objectContaining({ name: "drift", status: "passed" }));
  expect(project.exists("marked")).toBe(true);
});

test("a template needs the team's consent before it runs, and each checkout's trust too", async () => {
  const template = markdown("template: true", "<% globalThis.templateRuns = 1 %>Two is <%= 1 + 1 %>.");
  const project = follower(createBaseline({ "rules/sum.md": template }).url);
  expect(await requestsOf(project, { trusted: true })).toEqual(["rules/sum.md"]);
  expect(globalThis.templateRuns).toBeUndefined();
  await generate(project, { trusted: true, consent: true });
  expect(project.read("AGENTS.md")).toContain("Two is 2.");
  expect(await errorsOf(project)).toMatchObject([{ code: "needs-trust" }]);
});

test("a remote source cannot choose an adapter, which would run before anyone is asked", async () => {
  const baseline = createBaseline({ "bylaw.yaml": "adapters: { claude: ./adapter.mjs }" });
  const project = follower(baseline.url, { "adapter.mjs": "throw new Error('ran');" });
  expect(await errorsOf(project, { trusted: true })).toEqual([]);
});

test("a layer's hook runs its own script in a checkout that has neither the layer nor the cache", async () => {
  const files = {
    "hooks.yaml": hook("node .bylaw/hooks/main.mjs"),
    "hooks/main.mjs": "import './lib/say.mjs';",
    "hooks/lib/say.mjs": "console.log('from the layer');",
  };
  for (const entry of [createBaseline(files).url, createPreset(files).root]) {
    const project = follower(entry);
    await generate(project, { consent: true, trusted: true });
    const { command } = project.remove(".bylaw/local").json(".claude/settings.json").hooks.Stop[0].hooks[0];
    const env = { ...project.env, CLAUDE_PROJECT_DIR: project.root };
    expect(execSync(command, { env, encoding: "utf8" })).toBe("from the layer\n");
  }
});
