import { expect, test } from "vitest";
import { createProject, markdown, settings } from "../support/project.ts";

const FILES = {
  ".bylaw/bylaw.yaml": settings(["claude"], "native: { cursor: { a: 1 }, codex: { a: 1 } }\noutputs: ignored"),
  ".bylaw/bylaw.local.yaml": "variables: { who: PERSONAL }",
  ".bylaw/rules/api.md": markdown("globs: src/**", "Validate."),
  ".bylaw/agents/reviewer.md": markdown("description: Reviews for {{who}}.", "Review."),
  ".bylaw/policy/default.rules":
    'prefix_rule(["ls"], decision = "allow")\nprefix_rule(["rm"], decision = "forbidden")\n',
  ".bylaw/hooks.yaml": "hooks:\n  stop:\n    - command: sh scripts/check.sh\n",
  ".bylaw/mcp.yaml": "mcpServers:\n  db: { command: node, args: [.bylaw/mcp/db.mjs] }",
  ".bylaw/mcp/db.mjs": "",
};

const lost = ({ notices }) =>
  notices
    .filter(({ code }) => code === "not-in-plugin")
    .map(({ path, line }) => [path.slice(7), line].filter(Boolean).join(":"));

test("each thing that a plugin cannot carry gets a notice, for any agent, and nothing personal goes in", () => {
  const project = createProject(FILES);
  const everywhere = ["policy/default.rules:1", "policy/default.rules:2", "bylaw.yaml", "hooks.yaml:3"];
  expect(lost(project.report("export plugin --target cursor")).sort()).toEqual(everywhere.toSorted());
  expect(lost(project.report("export plugin --target codex")).sort()).toEqual(
    [...everywhere, "agents/reviewer.md", "skills"].sort(),
  );

  const plugin = project.tree("dist/plugins/cursor");
  expect(
    Object.keys(plugin)
      .map((path) => path.slice("dist/plugins/cursor/".length))
      .sort(),
  ).toEqual([
    ".bylaw-export.json",
    ".cursor-plugin/marketplace.json",
    ".cursor-plugin/plugin.json",
    "agents/reviewer.md",
    "guard/guard.cjs",
    "guard/own/mcp/db.mjs",
    "guard/policy.json",
    "hooks/hooks.json",
    "mcp.json",
    "rules/api.mdc",
  ]);
  expect(project.json("dist/plugins/cursor/mcp.json").mcpServers.db.args).toEqual([
    "${CURSOR_PLUGIN_ROOT}/guard/own/mcp/db.mjs",
  ]);
  expect(JSON.stringify(plugin)).not.toContain("PERSONAL");
});

test("a network policy is left out with a notice", () => {
  const project = createProject({ ".bylaw/bylaw.yaml": settings(["claude"], "network: { allow: [example.com] }") });
  project.write({ ".bylaw/rules/a.md": "One." });
  expect(lost(project.report("export plugin --target claude"))).toEqual(["bylaw.yaml:3"]);
});

test("a second export replaces only what the first wrote", () => {
  const project = createProject({ ...FILES, "out/README.md": "Mine." });
  const run = (more = "") => project.report(`export plugin --target claude --out out${more}`);
  expect(run()).toMatchObject({ status: 0 });
  project.remove(".bylaw/rules/api.md").write({ "out/agents/reviewer.md": "Edited." });
  expect(run()).toMatchObject({ status: 2, items: [{ path: "out/agents/reviewer.md", reason: "edited" }] });
  expect(run(" --force")).toMatchObject({ status: 0, backup: expect.any(String) });
  expect([project.exists("out/skills"), project.read("out/README.md")]).toEqual([false, "Mine."]);
  for (const out of ["../elsewhere", ".bylaw/skills"])
    expect(run(` --out ${out}`).notices).toMatchObject([{ code: "unsafe-path" }]);
});
