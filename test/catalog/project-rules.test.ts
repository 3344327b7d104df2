import { join } from "node:path";
import { expect, test } from "vitest";
import { findPackages } from "../../packages/cli/src/stack/find-packages.ts";
import { projectRules } from "../../packages/cli/src/stack/project-rules.ts";
import { openFolder, scratchFolder } from "../support/project.ts";

const folderWith = (files) => openFolder(join(scratchFolder(), "project")).write(files);
const rulesFor = (files) => projectRules(findPackages(folderWith(files).root));
const scripts = (...names) => JSON.stringify({ scripts: Object.fromEntries(names.map((name) => [name, "true"])) });
const commandsIn = (rule = "") => [...rule.matchAll(/`([^`]+)`/g)].map(([, command]) => command);

test.each([
  [{ "package.json": scripts("build", "test", "deploy"), "pnpm-lock.yaml": "" }, ["pnpm run build", "pnpm run test"]],
  [{ "package.json": Buffer.from(`\uFEFF${scripts("lint")}`, "utf16le"), "bun.lock": "" }, ["bun run lint"]],
  [
    { "package.json": '{ "packageManager": "yarn@4.0.0", "scripts": { "fmt": "x" } }', "package-lock.json": "" },
    ["yarn run fmt"],
  ],
  [{ "package.json": '{ "scripts": { "test": "echo \\"Error: no test specified\\" && exit 1" } }' }, []],
  [{ "package.json": "{ broken" }, []],
  [{ "package.json": "null" }, []],
  [{ "pyproject.toml": '[project]\ndescription = "no pytest here"\n# ruff\ndependencies = ["mypy-extensions"]\n' }, []],
  [
    { "pyproject.toml": 'dev = ["black", "pytest>=8"]\n[tool.ruff.lint]\n', "uv.lock": "" },
    ["uv run pytest", "uv run ruff check"],
  ],
  [{ "requirements.txt": "flask\r\n", "requirements-dev.txt": "pytest==8.0\r\n" }, ["pytest"]],
  [{ "Cargo.toml": "[package]\n" }, ["cargo build", "cargo test"]],
  [
    { "go.mod": "module a\n", Makefile: "lint := x\n.PHONY: build\ntest: deps\n\tgo test\n" },
    ["go build ./...", "make test"],
  ],
  [{ justfile: "test:\n  true\nbuild target:\n  true\n" }, ["just test"]],
  [{ "build.gradle.kts": "", gradlew: "" }, ["./gradlew build", "./gradlew test"]],
  [{ "a.csproj": "", "b.csproj": "" }, []],
])("in %j the commands are %j", (files, commands) => {
  expect(commandsIn(rulesFor(files).get("rules/project.md"))).toEqual(commands);
});

test("where there is nothing to say, there is no rule", () => {
  expect(rulesFor({ "README.md": "Run npm test.\n", "examples/demo/package.json": scripts("test") }).size).toBe(0);
});

test("a monorepo in one language gets one rule", () => {
  const rules = rulesFor({
    "package.json": scripts("test"),
    "packages/a/package.json": "{}",
    "packages/b/package.json": "{}",
  });

  expect([...rules.keys()]).toEqual(["rules/project.md"]);
  expect(commandsIn(rules.get("rules/project.md"))).toEqual(["packages/*", "npm run test"]);
});

test("init gives each package of a polyglot monorepo a scoped rule with its own commands", () => {
  const project = folderWith({
    "package.json": "{}",
    "pnpm-workspace.yaml": "packages: [apps/*]\n",
    "apps/web/package.json": scripts("build"),
    "apps/web/tsconfig.json": "{}",
    "apps/web/node_modules/dep/package.json": "{}",
    "services/api/pyproject.toml": "[tool.pytest.ini_options]\n[tool.poetry]\n",
    "services/queue/go.mod": "module queue\n",
  });

  expect(project.bylaw("init --yes").stdout).toContain("bylaw add rule --template python");

  expect(project.bylaw("check --strict").status).toBe(0);
  expect(project.read("AGENTS.md")).toContain("TypeScript, Python, Go");
  const scoped = Object.keys(project.tree(".bylaw/rules")).filter((path) => path.includes("/package-"));
  expect(scoped.map((path) => [project.header(path).globs, commandsIn(project.read(path)).slice(2)])).toEqual([
    [["apps/web/**"], ["pnpm run build"]],
    [["services/api/**"], ["poetry run pytest"]],
    [["services/queue/**"], ["go build ./...", "go test ./..."]],
  ]);
});
