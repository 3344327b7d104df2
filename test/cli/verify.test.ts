import { expect, test } from "vitest";
import { loadProject } from "../source/load-project.ts";
import { ALL_TARGETS, createProject, settings } from "../support/project.ts";

const tokensIn = (text) => text.match(/bylaw-[\da-f]{10}/g);

test("verify tells a current answer from a stale one and from none", () => {
  const more = "verify: true\nflags: { requireDocumentation: true }";
  const project = createProject({ ".bylaw/bylaw.yaml": settings(ALL_TARGETS, more), ".bylaw/rules/a.md": "One." });
  project.generate();
  const [token, ...repeats] = tokensIn(project.read("AGENTS.md"));
  expect([repeats, tokensIn(project.read(".claude/rules/bylaw-flags.md"))]).toEqual([[], [token]]);

  const { stdout } = project.bylaw("verify");
  expect([stdout.includes("verification token"), tokensIn(stdout)]).toEqual([true, null]);
  expect(project.report(`verify --check \`${token.toUpperCase()}\`.`)).toMatchObject({
    status: 0,
    ok: true,
    notices: [],
  });
  expect(project.report("verify --check unknown")).toMatchObject({ status: 1, result: "missing" });

  project.write({ ".bylaw/rules/a.md": "Two." });
  expect(project.report(`verify --check ${token}`)).toMatchObject({
    status: 1,
    result: "stale",
    notices: [{ code: "drift" }],
  });
});

test("without verify: true there is no token", () => {
  const project = createProject({ ".bylaw/rules/a.md": "One." });
  project.generate();

  expect(tokensIn(JSON.stringify(project.outputs()))).toBeNull();
  expect(project.report("verify")).toMatchObject({ status: 1, notices: [{ code: "verify-off" }] });
});

test("the token follows what agents are given, and not how it was saved", async () => {
  const skill = "---\ndescription: Ship\n---\nShip it.\n";
  const usual = {
    "bylaw.yaml": settings(ALL_TARGETS, "verify: true"),
    "rules/a.md": "A.\nB.\n",
    "skills/s/SKILL.md": skill,
    "skills/s/x.sh": "a\n",
  };
  const tokenOf = async (files) => (await loadProject({ ...usual, ...files })).verifyToken;
  const token = await tokenOf({});

  expect(await tokenOf({ "rules/a.md": "\uFEFFA.\r\nB.", "skills/s/x.sh": "a\r\n" })).toBe(token);
  expect(
    await tokenOf({ "bylaw.yaml": `# Ours\n${settings(ALL_TARGETS.toReversed(), "verify: yes\ngitHooks: true")}` }),
  ).toBe(token);
  expect(await tokenOf({ "skills/s/SKILL.md": `${skill}More.` })).not.toBe(token);
  expect(await tokenOf({ "policy/a.rules": 'prefix_rule(["rm"], "forbidden")' })).not.toBe(token);
});
