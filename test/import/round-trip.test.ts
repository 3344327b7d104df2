import { expect, test } from "vitest";
import { stringify } from "yaml";
import { AWKWARD_BODY, AWKWARD_LINE } from "../../packages/core/src/testing/awkward-text.ts";
import { generate } from "../ownership/in-process.ts";
import { ALL_TARGETS, settings } from "../support/project.ts";
import { folderWith, importInto } from "./imported.ts";
import { seeded } from "./seeded.ts";

/** A source with some of everything. Copilot keeps no trace of a policy outside the source, so it gets none. */
function randomSource({ pick, maybe, some }, targets) {
  const file = (header, name) =>
    `---\n${stringify(header)}---\n\n${pick(`Do ${name}.`, `# ${name}\n\n- $ARGUMENTS\n- {{x}}`, `${name}\n${AWKWARD_BODY}`)}\n`;
  const description = () => pick("Plain", "Note: x", AWKWARD_LINE);
  const globs = () => pick(["src/**"], ["*.ts", "docs/*"], ["**/*.{ts,tsx}", "!gen/**"], ["api"], ["**"]);
  const files = {};

  for (const name of some("api", "style", "web/forms", "zebra", "README")) {
    const scope = pick({ alwaysApply: true }, { globs: globs() }, { alwaysApply: false });
    files[`.bylaw/rules/${name}.md`] = file(
      { ...scope, description: maybe(description()), priority: maybe(pick("high", "low")) },
      name,
    );
  }
  for (const name of some("ship", "notes")) {
    const header = {
      description: description(),
      "allowed-tools": maybe("Read"),
      "disable-model-invocation": maybe(true),
      metadata: maybe({ v: "1.10" }),
    };
    files[`.bylaw/skills/${name}/SKILL.md`] = file(header, name);
    for (const path of some("a.txt", "deep/b.bin")) files[`.bylaw/skills/${name}/${path}`] = "\0\r\n";
  }
  for (const name of some("fix", "db/add")) {
    files[`.bylaw/commands/${name}.md`] = file(
      { description: maybe(description()), "argument-hint": maybe("[a] <b>") },
      name,
    );
  }
  for (const name of some("review", "plan")) {
    const tools = maybe(pick(["Read", "Grep"], ["Bash(git add *)", "mcp__db__query"], []));
    const header = {
      name: maybe(`The ${name}`),
      description: description(),
      tools,
      model: maybe("some-model"),
      effort: maybe("high"),
      readonly: maybe(true),
    };
    files[`.bylaw/agents/${name}.md`] = file(header, name);
  }

  const servers = {
    db: {
      command: "db",
      args: maybe(["--url", pick("local", "${DB_URL}")]),
      env: maybe({ A: "${A}", B: pick("${OTHER}", "b") }),
      cwd: maybe("tools"),
    },
    wiki: {
      url: "https://wiki.test/mcp",
      type: maybe("sse"),
      headers: maybe({ Authorization: "Bearer ${WIKI}", Team: "web" }),
    },
  };
  files[".bylaw/mcp.yaml"] = stringify({ mcpServers: Object.fromEntries(some(...Object.entries(servers))) });
  const hook = (command) => ({
    command,
    matcher: maybe(pick("Bash", "Edit|Write", "mcp__db")),
    timeout: maybe(10),
    raw: maybe(true),
  });
  const hooks = some("preToolUse", "postToolUse", "stop").map((event) => [
    event,
    some("./a.sh", 'echo "é" $HOME').map(hook),
  ]);
  files[".bylaw/hooks.yaml"] = stringify({ hooks: Object.fromEntries(hooks) });

  if (targets.join() === "copilot") return files;
  const rules = some('["git", ["push", "pull"]]', '["rm"]').map(
    (pattern) => `prefix_rule(pattern = ${pattern}, decision = "forbidden")\n`,
  );
  return { ...files, ".bylaw/policy/team.rules": rules.join("") };
}

test.each([...ALL_TARGETS.map((id) => [[id]]), [ALL_TARGETS]])(
  "for %j, generate, import and generate gives the same outputs",
  async (targets) => {
    for (const { seed, ...random } of seeded(10)) {
      const project = folderWith({ ".bylaw/bylaw.yaml": settings(targets), ...randomSource(random, targets) });
      await generate(project);
      const outputs = project.outputs();
      expect((await importInto(project)).changes, `with its source, seed ${seed}`).toEqual([]);

      await importInto(project.remove(".bylaw"), { targets });
      expect(project.outputs(), `seed ${seed}`).toEqual(outputs);
    }
  },
);
