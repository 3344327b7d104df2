import { chmodSync, existsSync, realpathSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { PINNED } from "../../conformance/driver/install.ts";
import { CLIENTS } from "../../packages/cli/src/doctor/clients.ts";
import { ALL_TARGETS, createProject, settings } from "../support/project.ts";

const GIT = process.env.PATH.split(delimiter).map((folder) => join(folder, "git"));

/** Its PATH holds Node, git and the given stand-ins, so no client of this machine is ever started. */
function patient(files = {}, programs = {}) {
  const project = createProject(files);
  project.link("../bin/node", process.execPath).link("../bin/git", realpathSync(GIT.find(existsSync)));
  project.env.PATH = project.at("../bin");
  const script = (path, body) => {
    project.write({ [path]: `#!/bin/sh\n${body}\n` });
    chmodSync(project.at(path), 0o755);
  };
  for (const [name, body] of Object.entries(programs)) script(`../bin/${name}`, body);
  /** Each row as `status label`, by section. Whatever is wrong must come with its fix. */
  const examine = (flags = "", options = {}) => {
    const report = project.report(`doctor ${flags}`.trim(), options);
    const all = report.sections.flatMap(({ rows }) => rows);
    expect(all.filter(({ status, fix }) => ["problem", "warning"].includes(status) && !fix)).toEqual([]);
    const rows = report.sections.map(({ id, rows }) => [id, rows.map(({ status, label }) => `${status} ${label}`)]);
    return { report, status: report.status, ...Object.fromEntries(rows) };
  };
  return { ...project, script, examine };
}

test("drift is a problem, which fails only --ci", () => {
  const project = patient({ ".bylaw/rules/a.md": "A." });
  expect(project.examine()).toMatchObject({ status: 0, report: { ok: false }, drift: ["problem outputs"] });
  expect(project.examine("--ci").status).toBe(1);

  project.generate();

  expect(project.examine().report.ok).toBe(true);
  const { status, report } = project.examine("--ci");
  expect([status, ...report.sections.map(({ id }) => id)]).toEqual([0, "source", "drift", "commands", "readiness"]);
});

test("a broken source is reported once, at its line", () => {
  const { status, source, drift } = patient({ ".bylaw/rules/a.md": "---\nglob: a\n---\n" }).examine("--ci");
  expect([status, source, drift]).toEqual([1, ["problem .bylaw/rules/a.md:2"], ["off not examined"]]);
});

test("clients are shown with their versions, and with the trust that they still need", () => {
  const programs = { claude: "echo '2.1.9 (Claude Code)'", codex: "echo codex-cli 1.0.0", copilot: "exit 1" };
  const project = patient({ ".bylaw/bylaw.yaml": settings(ALL_TARGETS, "flags: { allowForcePush: false }") }, programs);
  project.generate();
  expect(project.examine()).toMatchObject({
    clients: ["warning Claude Code", "ok Codex", "warning Copilot", "off Cursor"],
    approvals: ["warning Claude Code", "problem Codex", "problem Copilot"],
    report: { clients: [{ version: "2.1.9" }, { version: "1.0.0" }, {}, {}] },
  });

  project.write({
    "../home/.claude.json": JSON.stringify({ projects: { [project.root]: { hasTrustDialogAccepted: true } } }),
    "../home/.codex/config.toml": `[projects."${project.root}"]\ntrust_level = "trusted"\n`,
    "../home/.copilot/config.json": `// Managed\n${JSON.stringify({ trustedFolders: [project.at("..")] })}`,
  });
  expect(project.examine("--approvals").approvals).toEqual([
    "ok Claude Code",
    "ok Codex",
    "problem Codex",
    "ok Copilot",
  ]);
});

test("the versions that it calls tested are the pinned ones", () => {
  expect(Object.values(CLIENTS).flatMap(({ tested }) => tested ?? [])).toEqual(Object.values(PINNED));
});

test("it finds the commands and variables that are missing, and prints no value", () => {
  const commands = ["./ok.sh && echo done | absent", "node $CLAUDE_PROJECT_DIR/gone.mjs", "./plain.sh", "$TOOL x"];
  const project = patient({
    ".bylaw/hooks.yaml": JSON.stringify({ hooks: { stop: commands.map((command) => ({ command })) } }),
    ".bylaw/mcp.yaml": "mcpServers:\n  db: { command: db-mcp, env: { A: '${SET}', B: '${UNSET}', C: '${FREE:-x}' } }",
    "plain.sh": "",
  });
  project.script("ok.sh", "");

  const found = project.examine("--commands --variables", { env: { SET: "hush" } });

  expect(found.commands).toEqual([
    "ok node",
    "ok ./ok.sh",
    ...["absent", "./gone.mjs", "./plain.sh", "db-mcp"].map((name) => `problem ${name}`),
  ]);
  expect(found.variables).toEqual(["ok SET", "problem UNSET"]);
  expect(JSON.stringify(found)).not.toContain("hush");
});

test("it runs none of the repository's code, even with stored consent", () => {
  const adapter = 'import { writeFileSync } from "node:fs"; writeFileSync(new URL("ran", import.meta.url), "");';
  const project = patient({ ".bylaw/hooks.yaml": "hooks: { stop: [{ command: node_modules/.bin/claude }] }" });
  project.script("node_modules/.bin/claude", `: > "${project.at("ran")}"`);
  const env = { PATH: [project.at("node_modules/.bin"), "node_modules/.bin", project.env.PATH].join(delimiter) };
  expect(project.examine("", { env }).clients[0]).toBe("off Claude Code");

  project.bylaw("validate --trust");
  project.write({ ".bylaw/bylaw.yaml": settings(["own"], "adapters: { own: ./own.mjs }"), "own.mjs": adapter });
  expect(project.examine().report.sections[0].rows[0].fix).toContain("bylaw doctor --trust");
  expect(project.exists("ran")).toBe(false);

  project.bylaw("doctor --trust");
  expect(project.exists("ran")).toBe(true);
});

test("the readiness checklist names a fix for each gap", () => {
  const project = patient({ ".github/workflows/ci.yml": "# run: bylaw check\n" });
  const gaps = project
    .examine("--readiness")
    .report.sections[0].rows.filter(({ status, fix }) => status === "off" && fix);
  const labels = ["policy", "secret scan", "protected files", "network", "tests gate", "drift check in CI"];
  expect(gaps.map(({ label }) => label)).toEqual(labels);

  const more =
    "flags: { securityScan: true, testBeforeCommit: true }\nfiles: { unreadable: [.env] }\nnetwork: { allow: [example.com] }";
  project.write({
    ".bylaw/bylaw.yaml": settings(["claude"], more),
    ".github/workflows/ci.yml": "steps:\n  - run: pnpm run agents:check\n",
    "package.json": '{ "scripts": { "agents:check": "bylaw check --strict" } }',
  });

  expect(project.examine("--readiness").readiness).toEqual(labels.map((label) => `ok ${label}`));
});
