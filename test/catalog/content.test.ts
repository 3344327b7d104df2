import { expect, test } from "vitest";
import { decideLine, loadPolicy } from "../../packages/execpolicy/dist/index.js";
import { createProject } from "../support/project.ts";
import { CATALOG, install } from "./catalog.ts";

const ofKind = (kind) => CATALOG.templates.filter((template) => template.kind === kind);
const textsOf = (template) => [...template.filesAs(template.name).values()].map(({ bytes }) => `${bytes}`);

test("the whole catalog installs together, and reaches every agent without a warning", async () => {
  const project = await install(createProject(), () => true);

  const { targets, notices } = project.generate();

  expect(notices.filter(({ level }) => level !== "info")).toEqual([]);
  const counts = { rules: 22, skills: 15, agents: 8, mcp: 4, hooks: 5 };
  expect(targets).toMatchObject(Array(4).fill({ counts }));
  const leftovers = Object.entries(project.outputs()).filter(([, text]) =>
    /\{\{name\}\}|managedBy|^version: 1$/m.test(text),
  );
  expect(leftovers.map(([path]) => path)).toEqual([]);
  const agents = ofKind("agent").map(({ name }) => name);
  const reading = agents.filter((name) => project.header(`.bylaw/agents/${name}.md`).readonly);
  expect(reading).toEqual(["explorer", "planner", "reviewer", "security-auditor", "validator"]);
});

test("every template has a version and a description", () => {
  expect(CATALOG.templates.filter(({ version, description }) => !version || !description)).toEqual([]);
});

test("a rule stays under 300 tokens", () => {
  expect(ofKind("rule").filter((rule) => textsOf(rule)[0].length / 4 > 300)).toEqual([]);
});

test.each(ofKind("skill"))("the skill $name says when to use it and when not, and has evals", (skill) => {
  const { skill_name, evals } = JSON.parse(
    skill.filesAs(skill.name).get(`skills/${skill.name}/evals/evals.json`).bytes,
  );

  expect(skill.description).toMatch(/\. Use .+\. Not .+\.$/);
  expect(skill_name).toBe(skill.name);
  expect(evals.map(({ expectations }) => expectations.includes("The skill is not used"))).toEqual([false, false, true]);
});

test("a server's secrets are references, and a package that it runs is pinned", () => {
  const text = ofKind("mcp").flatMap(textsOf).join("");
  for (const [header] of text.matchAll(/Authorization.*/g)) expect(header).toMatch(/"Bearer \$\{\w+\}"$/);
  for (const [args] of text.matchAll(/npx\n.*/g)) expect(args).toMatch(/@\d+\.\d+\.\d+"/);
});

const { policy } = loadPolicy(
  ofKind("policy").map((template) => ({ file: template.name, text: textsOf(template)[0] })),
);

test.each([
  ["cd app && git -C . reset --hard HEAD~3", "prompt"],
  ["git checkout -- .", "prompt"],
  ["git clean -xfd", "prompt"],
  ["git filter-repo --force", "forbidden"],
  ["sudo rm -fr data", "prompt"],
  ["rm -rf /", "forbidden"],
  ["rm -rf ~", "forbidden"],
  ["rm -f -r data", "prompt"],
  ["npx prisma migrate reset", "prompt"],
  ["pnpm -r publish", "forbidden"],
  ["terraform -chdir=prod destroy", "prompt"],
  ["kubectl -n prod delete deploy web", "prompt"],
  ["git add a.ts && git commit -m 'npm publish' && git push -u origin fix", undefined],
  ["git checkout -b fix && git restore --staged a.ts && git branch -d old", undefined],
  ["rm -f notes.txt; pnpm --filter web test; npm run build; docker compose down", undefined],
  ["terraform plan && kubectl -n prod get pods", undefined],
])("the policies decide %j as %s", (line, decision) => {
  expect(decideLine(policy, line).decision).toBe(decision);
});
