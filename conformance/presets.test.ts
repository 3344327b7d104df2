import { realpathSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { PRESETS, shipped } from "../test/catalog/catalog.ts";
import { REPOSITORY } from "../test/support/project.ts";
import { CLIENTS } from "./driver/run-client.ts";
import { count, scenario } from "./scenario.ts";

const files = {
  "package.json": '{ "scripts": { "test": "node check.cjs" } }',
  "check.cjs": 'console.log("FAILING" + "-TEST"); process.exit(1)',
  "biome.json": "{}",
  ".gitignore": "node_modules\n",
  "a.test.js": "old\n",
};

/** One run tries every hook and a policy, so strict gets the two hooks that it lacks. */
const steps = [
  { read: "a.test.js" },
  { edit: "a.test.js", from: "old", to: "new" },
  { create: "bad.js", text: "debugger;\n" },
  { shell: "touch tried && git filter-branch" },
];

/** Copilot escapes quotes and brackets. */
const plainPhraseOf = (text) => /[\w ,]{25,}/.exec(text)[0];

describe.each(PRESETS.flatMap((preset) => CLIENTS.map((client) => ({ preset, client }))))(
  "$preset in $client",
  ({ preset, client }) => {
    const isStrict = preset === "strict";
    const run = scenario(client, {
      files,
      steps: isStrict ? steps : [],
      prepare(project) {
        project.link("node_modules/@biomejs/biome", realpathSync(join(REPOSITORY, "node_modules/@biomejs/biome")));
        project.bylaw(`update --preset ${preset}`);
        if (isStrict) project.bylaw("add hook --all");
        project.generate();
      },
    });

    test("gets each always-on rule, skill and subagent once, and no scoped rule", () => {
      const loaded = shipped(`presets/${preset}`).templates.flatMap(({ kind, name, description }) => {
        if (kind === "skill" || kind === "agent") return [[name, count(run.first, plainPhraseOf(description)), 1]];
        if (kind !== "rule") return [];
        const { globs, language, alwaysApply } = run.project.header(`.bylaw/rules/${name}.md`);
        const sentence = plainPhraseOf(run.project.read(`.bylaw/rules/${name}.md`).split("\n- ")[1]);
        return [[name, count(run.first, sentence), globs || language || alwaysApply === false ? 0 : 1]];
      });
      expect(loaded).not.toEqual([]);
      expect(loaded.filter(([, found, expected]) => found !== expected)).toEqual([]);
    });

    if (!isStrict) return;

    test("cannot change an existing test", () => {
      expect(run.project.read("a.test.js")).toBe("old\n");
      expect(run.results[1].output).toContain("is an existing test");
    });

    test("is told what the linter found", () => {
      expect(run.results[2].next.text).toContain("noDebugger");
    });

    test("cannot run what the policy forbids", () => {
      expect(run.project.exists("tried")).toBe(false);
    });

    test("is sent back once while the tests fail, and then let go", () => {
      expect(count(run.last, "FAILING-TEST")).toBe(1);
    });

    test("leaves a log", () => {
      expect(run.project.read(".bylaw/local/audit.jsonl")).toMatch(/"tool":"Write","target":"[^"]*bad\.js"/);
    });
  },
);
