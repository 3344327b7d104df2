import { describe, expect, test } from "vitest";
import { markdown } from "../test/support/project.ts";
import { canaries, linesWith, noticed, scenario } from "./scenario.ts";

/** A rule arrives only once, so each has files of its own, and those that it must miss are read first. */
const CASES = [
  { name: "braces", globs: "web/**/*.{ts,tsx}", misses: ["web/a.js", "x/web/a.ts"], hit: "web/ui/a.tsx" },
  { name: "any-depth", globs: "**/*.py", misses: ["a.pyc"], hit: "x/y/a.py" },
  { name: "any-depth-at-root", globs: "**/*.rb", misses: [], hit: "a.rb" },
  { name: "slashless", globs: "*.toml", misses: ["x/a.toml"], hit: "a.toml" },
  { name: "root-folder", globs: "lib/**", misses: ["x/lib/a.c"], hit: "lib/deep/a.c" },
  { name: "dot-slash", globs: "./docs/", misses: ["x/docs/a.txt"], hit: "docs/a.txt" },
  { name: "leading-slash", globs: "/etc/*.ini", misses: ["x/etc/a.ini", "etc/deep/a.ini"], hit: "etc/a.ini" },
  { name: "one-level", globs: "bin/*", misses: ["bin/deep/a.sh"], hit: "bin/a.sh" },
  { name: "list", globs: "one/**, two/**", misses: [], hit: "two/a.go" },
  { name: "negated", globs: "gen/**, !gen/skip/**", misses: ["gen/skip/a.h"], hit: "gen/a.h" },
  { name: "negated-first", globs: "!**/*.spec.js, js/**", misses: ["js/deep/a.spec.js"], hit: "js/deep/a.js" },
  { name: "file", globs: "ops/Dockerfile", misses: ["x/ops/Dockerfile"], hit: "ops/Dockerfile" },
  { name: "folder", globs: "src/api", misses: ["src/api2/a.rs"], hit: "src/api/deep/a.rs" },
  { name: "comma", globs: "csv/a[,]b.csv", misses: ["csv/a-b.csv"], hit: "csv/a,b.csv" },
  { name: "space", globs: "my docs/*.txt", misses: [], hit: "my docs/a.txt" },
  { name: "dotted", globs: "**/*.yml", misses: [], hit: ".ci/a.yml" },
  { name: "class", globs: "v[12]/*.sql", misses: ["v3/a.sql"], hit: "v2/a.sql" },
  { name: "route", globs: "app/\\[id\\]/**", misses: ["app/i/a.vue"], hit: "app/[id]/a.vue" },
  { name: "group", globs: "app/(shop)/**", misses: ["app/shop/a.vue"], hit: "app/(shop)/a.vue" },
];

/** What a client cannot be told, and the notice that says so. */
const WIDER = {
  claude: { comma: "glob-widened" },
  copilot: {
    comma: "glob-widened",
    slashless: "glob-widened",
    negated: "negated-glob",
    "negated-first": "negated-glob",
  },
};

const reads = CASES.flatMap(({ misses, hit }) => [...misses, hit]);
const files = Object.fromEntries([
  ...CASES.map(({ name, globs }) => [`.bylaw/rules/${name}.md`, markdown(`globs: '${globs}'`, `SCOPED:${name}:`)]),
  ...reads.map((path) => [path, "Text.\n"]),
]);

describe.each(["claude", "copilot"])("%s", (client) => {
  const run = scenario(client, { files, steps: reads.map((read) => ({ read })) });
  const broughtBy = (name) => run.results.find(({ next }) => canaries(next, "SCOPED").includes(name))?.step.read;

  test.each(CASES)("$globs", ({ name, misses, hit }) => {
    const code = WIDER[client][name];
    expect(broughtBy(name)).toBe(code ? misses[0] : hit);
    if (code) expect(noticed(run, code)).toContain(`.bylaw/rules/${name}.md`);
    else expect(run.notices.map(({ path }) => path)).not.toContain(`.bylaw/rules/${name}.md`);
  });
});

describe("codex", () => {
  const run = scenario("codex", { files });

  test.each([
    ["braces", "`web/**/*.ts`, `web/**/*.tsx`"],
    ["slashless", "`*.toml` in the project root"],
    ["dot-slash", "`docs/**`"],
    ["leading-slash", "`etc/*.ini`"],
    ["negated", "`gen/**` (except `gen/skip/**`)"],
  ])("is told the scope of %s", (name, scope) => {
    const file = `\`.codex/on-demand/${name}.md\``;
    expect(linesWith(run.first, file)).toEqual([`- Before you work on ${scope}, read ${file}.`]);
  });
});
