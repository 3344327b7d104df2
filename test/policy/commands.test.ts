import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";
import { NO_PUSH } from "./guarded.ts";

const withPolicy = () => createProject({ ".bylaw/policy/git.rules": `# Git\n${NO_PUSH}` });

test("policy check prints what Codex prints, from the project's policy or from files", () => {
  const project = withPolicy().write({ "a.codexpolicy": 'prefix_rule(["git", "--version"])', bad: "prefix_rule(" });
  const match = { matchedPrefix: ["git", "push"], decision: "forbidden", justification: "A person pushes" };
  expect(project.bylaw("policy check git push origin")).toMatchObject({
    status: 0,
    stdout: `${JSON.stringify({ matchedRules: [{ prefixRuleMatch: match }], decision: "forbidden" })}\n`,
  });
  expect(JSON.parse(project.bylaw("policy check --policy a.codexpolicy git --version").stdout).decision).toBe("allow");
  expect(project.bylaw("policy check --pretty -- ls").stdout).toBe('{\n  "matchedRules": []\n}\n');
  expect(project.bylaw("policy check --rules bad ls")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("bad:1:"),
  });
  expect(project.bylaw("policy check").status).toBe(2);
});

test("policy explain shows the parts, the rule's position and each agent", () => {
  const project = withPolicy();
  const { stdout } = project.bylaw("policy explain ls&&git\tpush");
  expect(stdout).toMatch(/no opinion +ls\nforbidden +git push\n +\.bylaw\/policy\/git\.rules:2:1/);
  expect(stdout).toMatch(/Codex +refuses it, by its own rule and the guard\n.*Copilot +refuses it, by the guard/);
  expect(project.report("policy explain sudo git push")).toMatchObject({ status: 0, decision: "forbidden" });
  expect(project.report("policy explain echo git push")).not.toHaveProperty("decision");
});

test("policy allow appends a rule once, and refuses one that could never take effect", () => {
  const project = withPolicy().write({ ".bylaw/policy/default.rules": "# Ours\r\n# No final line end" });
  expect(project.report("policy allow npm test --dry-run").changes).toHaveLength(1);
  expect([1, 2].map(() => project.report("policy allow npm test").changes.length)).toEqual([1, 0]);
  expect(project.read(".bylaw/policy/default.rules")).toBe(
    '# Ours\r\n# No final line end\r\nprefix_rule(pattern = ["npm", "test"], decision = "allow")\r\n',
  );
  expect(project.report("policy allow git push origin")).toMatchObject({
    status: 1,
    notices: [{ code: "ineffective-rule" }],
  });
});
