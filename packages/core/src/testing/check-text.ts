import assert from "node:assert/strict";
import { parse as parseToml } from "smol-toml";
import { parse as parseYaml } from "yaml";
import type { Adapter } from "../adapter.ts";
import { AWKWARD_BODY, AWKWARD_LINE } from "./awkward-text.ts";
import { markdown, server } from "./samples.ts";
import type { Checks, SourceFiles } from "./trial.ts";

const line = (name: string) => `${AWKWARD_LINE} ${name}`;
const body = (name: string) => `${AWKWARD_BODY}\n${name}`;

export function checkText({ capabilities: can }: Adapter): Checks {
  const artifact = (path: string, header = {}): [SourceFiles, string[]] => [
    { [path]: markdown({ description: line(path), ...header }, body(path)) },
    [body(path), ...("globs" in header ? [] : [line(path)])],
  ];
  const kinds: [what: string, isClaimed: unknown, files: SourceFiles, wanted: string[]][] = [
    ["a rule", can.rules, { "rules/a.md": markdown({ priority: "high" }, body("rule")) }, [body("rule")]],
    ["a rule with globs", can.rules, ...artifact("rules/a.md", { globs: "src/**" })],
    ["a rule that the model picks", can.rules, ...artifact("rules/a.md", { alwaysApply: false })],
    ["a skill", can.skills, ...artifact("skills/a/SKILL.md")],
    ["a command", can.commands, { "commands/a.md": markdown({ description: line("a") }, body("a")) }, [body("a")]],
    ["a subagent", can.agents, ...artifact("agents/a.md")],
    [
      "a server",
      can.mcp?.transports.includes("stdio"),
      server({ command: "db", args: [line("argument")], env: { KEY: line("variable") } }),
      [line("argument"), line("variable")],
    ],
  ];

  const checks: Checks = {};
  for (const [what, , files, wanted] of kinds.filter(([, isClaimed]) => isClaimed)) {
    checks[`keeps awkward text in ${what}, in files that parse`] = async (trial) => {
      const texts = Object.entries((await trial.generate(files)).outputs).flatMap(([path, text]) =>
        textsIn(path, text),
      );
      const lost = wanted.filter((text) => !texts.some((found) => found.includes(text)));
      assert.deepEqual(lost, []);
    };
  }
  return checks;
}

/** The text in a file, as a parser of its format gives it back. */
function textsIn(path: string, text: string): string[] {
  if (path.endsWith(".json")) return stringsIn(JSON.parse(text));
  if (path.endsWith(".toml")) return stringsIn(parseToml(text));
  // Some clients want a header and a prompt under that extension.
  if (/\.ya?ml$/.test(path) && !/^---\n.*?\n---\n/s.test(text)) return stringsIn(parseYaml(text));
  const [, header = "", rest = ""] = /^(?:---\n(.*?)\n---\n)?(.*)$/s.exec(text) ?? [];
  assert.ok(!header.includes("---"), `some clients would end the header of ${path} at the --- within it`);
  return [...stringsIn(parseYaml(header)), rest];
}

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return value && typeof value === "object" ? Object.values(value).flatMap(stringsIn) : [];
}
