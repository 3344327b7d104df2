import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { markdown, scratchFolder } from "../support/project.ts";
import { generatedFor, hooks, matching, servers } from "./generated.ts";

const alone = (files, more) => generatedFor(["codex"], files, more);
const CONFIG = ".codex/config.toml";
const LONG = { ".bylaw/rules/long.md": "A line of a long rule.\n".repeat(1600) };

test("puts native instructions, its own rules and pointers into the config, and into each subagent", () => {
  const files = {
    ".bylaw/rules/own.md": markdown("targets: [codex]", "Own rule."),
    ".bylaw/rules/api.md": markdown("globs: src/api/**\ndescription: Handlers", "Validate."),
    ".bylaw/agents/look.md": markdown("description: Looks.\nreadonly: true\neffort: low\nmodel: sonnet", "Look."),
  };
  const project = generatedFor(["codex", "cursor"], files, "native: { codex: { developer_instructions: Native. } }");
  const text = project.toml(CONFIG).developer_instructions;
  expect(text).toMatch(
    /^Native\.\n\nOwn rule\.\n\n.*\n\n- Before you work on `src\/api\/\*\*`, read `.+`: Handlers\n$/,
  );
  expect(project.read(".codex/on-demand/api.md")).toContain("Validate.");
  expect(project.toml(".codex/agents/look.toml")).toEqual({
    name: "look",
    description: "Looks.",
    model_reasoning_effort: "low",
    sandbox_mode: "read-only",
    developer_instructions: `Look.\n\n${text}`,
  });
  expect(project.notices).toEqual(["foreign-model agents/look.md", "not-enforced agents/look.md"]);
});

test.each([
  ["raises the limit for long rules", LONG, 65536, ["limit-raised AGENTS.md"]],
  [
    "counts hand-written text",
    { "AGENTS.md": "x".repeat(32760), ".bylaw/rules/a.md": "A." },
    65536,
    ["limit-raised AGENTS.md"],
  ],
  ["keeps a higher limit that a person set", { ...LONG, [CONFIG]: "project_doc_max_bytes = 99_000\n" }, 99000, []],
  ["keeps a lower one too", { ...LONG, [CONFIG]: "project_doc_max_bytes = 100\n" }, 100, ["truncated AGENTS.md"]],
  ["warns of a long chain", { "web/AGENTS.md": "x".repeat(33000) }, undefined, ["truncated web/AGENTS.md"]],
  [
    "warns of an override",
    { "AGENTS.override.md": "", ".bylaw/rules/a.md": "A." },
    undefined,
    ["hidden-instructions AGENTS.override.md"],
  ],
])("%s", (_, files, limit, notices) => {
  const project = alone(files);
  expect(project.exists(CONFIG) ? project.toml(CONFIG).project_doc_max_bytes : undefined).toBe(limit);
  expect(project.notices).toEqual(notices);
  expect(project.bylaw("check").status).toBe(0);
});

test("gives the limit back when the rules shrink", () => {
  const project = alone(LONG).write({ ".bylaw/rules/long.md": "Short.\n" });
  project.generate();
  expect(project.exists(CONFIG)).toBe(false);
});

test("turns descriptions on, and hides commands in a policy file that keeps what a skill had in it", () => {
  const hidden = markdown("description: By hand.\ndisable-model-invocation: true", "Go.");
  const project = alone({
    ".bylaw/skills/open/SKILL.md": markdown("description: Open.", "Go."),
    ".bylaw/commands/db/add.md": "Add a table.\n",
    ".bylaw/skills/own/SKILL.md": hidden,
    ".bylaw/skills/own/agents/openai.yaml": "interface: { display_name: Own }\n",
    ".bylaw/skills/broken/SKILL.md": hidden,
    ".bylaw/skills/broken/agents/openai.yaml": "policy: [\n",
  });
  const policyOf = (name) => parseYaml(project.read(`.agents/skills/${name}/agents/openai.yaml`));
  const policy = { allow_implicit_invocation: false };
  expect(project.toml(CONFIG)).toEqual({ features: { omit_skill_descriptions: false } });
  expect([policyOf("db-add"), policyOf("own")]).toEqual([{ policy }, { interface: { display_name: "Own" }, policy }]);
  expect(project.notices).toEqual(["invalid-skill-policy skills/broken/SKILL.md"]);
});

test("passes variables in its own ways, and says what it cannot", () => {
  const url = "https://wiki.example.com";
  const project = alone(
    servers({
      db: { command: "db", env: { KEY: "${KEY}", MODE: "ro" } },
      wiki: { url, headers: { Authorization: "Bearer ${T}", A: "${A}", B: "b", C: "key=${C}" } },
      built: { url: "https://${HOST}/mcp" },
    }),
  );
  expect(project.toml(CONFIG).mcp_servers).toEqual({
    db: { command: "db", env: { MODE: "ro" }, env_vars: ["KEY"] },
    wiki: { url, bearer_token_env_var: "T", http_headers: { B: "b" }, env_http_headers: { A: "A" } },
  });
  expect(project.notices).toEqual(["unsupported-variable mcp.yaml", "unsupported-variable mcp.yaml"]);
});

test("the launcher fills in variables and passes on the exit code, or says why a server did not start", () => {
  const script = "console.log(process.argv[1], process.env.KEY); process.exit(7)";
  const project = alone(
    servers({
      db: { command: "node", args: ["-e", script, "${A:-a}+${B}"], env: { KEY: "${B}" } },
      missing: { command: "no-such-program", args: ["${B}"] },
    }),
  );
  const start = (name) => {
    const { command, args } = project.toml(CONFIG).mcp_servers[name];
    return spawnSync(command, args, { env: { ...project.env, B: "s3cret" }, encoding: "utf8" });
  };
  expect(start("db")).toMatchObject({ status: 7, stdout: "a+s3cret s3cret\n" });
  expect(start("missing")).toMatchObject({ status: 1, stderr: expect.stringContaining("no-such-program") });
  expect(start("missing").stderr).not.toContain("s3cret");
  expect(project.toml(CONFIG).mcp_servers.db.env_vars).toEqual(["A", "B"]);
  expect(project.notices).toEqual(["server-launcher mcp.yaml", "server-launcher mcp.yaml"]);
});

test("says matchers in its own tool names", () => {
  const spellings = {
    "Edit|Write": "apply_patch",
    "^(Bash|Read)$": "Bash",
    Agent: "spawn_agent|collaborationspawn_agent",
    "mcp__my-db__get-[a-z]+": "mcp__my_db__get_[a-z]+",
    mcp__db: "mcp__db__.*",
    "^mcp__db__": "mcp__db__.*",
    "Notebook.*": "Notebook.*|apply_patch",
  };
  const project = alone(matching([...Object.keys(spellings), "Grep"]));
  const matchers = project.json(".codex/hooks.json").hooks.PreToolUse.map(({ matcher }) => matcher);
  expect(matchers).toEqual([...new Set(Object.values(spellings))]);
  expect(project.notices).toEqual(["unsupported-tool hooks.yaml", "unsupported-tool hooks.yaml"]);
});

test.skipIf(process.platform === "win32")("a hook climbs to the project root, and does not run outside one", () => {
  const project = alone({ ...hooks({ stop: [{ command: "pwd" }] }), "a/b/file": "" });
  const [{ command }] = project.json(".codex/hooks.json").hooks.Stop[0].hooks;
  const run = (cwd) => spawnSync("/bin/sh", ["-c", command], { cwd, encoding: "utf8" });
  expect(run(project.at("a/b"))).toMatchObject({ status: 0, stdout: `${project.root}\n` });
  expect(run(scratchFolder())).toMatchObject({ status: 1, stdout: "" });
});
