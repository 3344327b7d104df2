import fc from "fast-check";
import { parse as parseToml } from "smol-toml";
import { describe, expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import claude from "../../packages/adapter-claude/src/index.ts";
import cline from "../../packages/adapter-cline/src/index.ts";
import codex from "../../packages/adapter-codex/src/index.ts";
import copilot from "../../packages/adapter-copilot/src/index.ts";
import cursor from "../../packages/adapter-cursor/src/index.ts";
import gemini from "../../packages/adapter-gemini/src/index.ts";
import windsurf from "../../packages/adapter-windsurf/src/index.ts";
import { HOOK_EVENTS } from "../../packages/core/src/config.ts";
import { load, openProject, render } from "../../packages/core/src/index.ts";
import { AWKWARD_BODY, AWKWARD_LINE } from "../../packages/core/src/testing/awkward-text.ts";
import { createProject, markdown, SEVEN_TARGETS, settings } from "../support/project.ts";
import { generatedFor, hooks, servers } from "./generated.ts";

const ADAPTERS = [claude, codex, cursor, copilot, cline, gemini, windsurf];
const adapters = Object.fromEntries(ADAPTERS.map((adapter) => [adapter.id, async () => adapter]));

const loaded = (targets, files, more) =>
  load({ root: createProject({ ".bylaw/bylaw.yaml": settings(targets, more), ...files }).root, adapters });

const SUBAGENT_KEYS = {
  tools: "Read",
  disallowedTools: "Bash",
  model: "a-model",
  effort: "high",
  readonly: true,
  skills: "deploy",
  mcpServers: "local",
};

/** Something of every kind, in every form. */
const EVERYTHING = {
  ".bylaw/rules/always.md": "Always.\n",
  ".bylaw/rules/deep/scoped.md": markdown("globs: src/**, !src/gen/**", "Scoped."),
  ".bylaw/rules/picked.md": markdown("alwaysApply: false\ndescription: Releases", "Picked."),
  ".bylaw/rules/manual.md": markdown("alwaysApply: false", "Manual."),
  ".bylaw/skills/deploy/SKILL.md": markdown("description: Deploys.", "Deploy."),
  ".bylaw/skills/deploy/notes.txt": "Notes.\n",
  ".bylaw/commands/db/add.md": "Add $ARGUMENTS.\n",
  ".bylaw/agents/helper.md": markdown(JSON.stringify({ description: "Helps.", ...SUBAGENT_KEYS }), "Help."),
  ...Object.fromEntries(
    SEVEN_TARGETS.flatMap((id) => [
      [`.bylaw/rules/for-${id}.md`, markdown(`targets: [${id}]`, "Own.")],
      [`.bylaw/skills/for-${id}/SKILL.md`, markdown(`targets: [${id}]\ndescription: Own.`, "Own.")],
    ]),
  ),
  ...servers({ local: { command: "db", env: { KEY: "${DB_KEY}" } }, remote: { url: "https://wiki.example.com" } }),
  ...hooks(Object.fromEntries(HOOK_EVENTS.map((event) => [event, [{ command: `run-${event}-hook` }]]))),
};

const written = ({ team }) => JSON.stringify(team);

function stringsIn(value) {
  if (typeof value === "string") return [value];
  return value && typeof value === "object" ? Object.values(value).flatMap(stringsIn) : [];
}

/** The text in a file, as a parser of its format gives it back. */
function parsedText(path, text) {
  if (path.endsWith(".json")) return stringsIn(JSON.parse(text));
  if (path.endsWith(".toml")) return stringsIn(parseToml(text));
  if (text.startsWith("#!")) return stringsIn(JSON.parse(`[${text.match(/(?<=^ {2})\{".*(?=,$)/gm) ?? []}]`));
  if (path.endsWith(".yaml") && !text.startsWith("---")) return stringsIn(parseYaml(text));
  const [, header = "", body] = /^(?:---\n([\s\S]*?)\n---\n)?([\s\S]*)$/.exec(text);
  expect(header, path).not.toContain("---");
  return [...stringsIn(parseYaml(header)), body];
}

test("the files are the same for any order of targets", async () => {
  const first = generatedFor(SEVEN_TARGETS, EVERYTHING).outputs();
  const orders = fc.sample(fc.shuffledSubarray(SEVEN_TARGETS, { minLength: 7 }), { seed: 1, numRuns: 3 });
  for (const order of [SEVEN_TARGETS.toReversed(), ...orders]) {
    expect(generatedFor(order, EVERYTHING).outputs()).toEqual(first);
  }
});

describe.each(ADAPTERS)("$name", (adapter) => {
  const { id, paths, capabilities: can } = adapter;
  const places = [paths.home, paths.mcp, paths.hooks, paths.entry, ...Object.values(paths.shared ?? {})];
  const rendered = async (files, more) => render(await loaded([id], files, more));
  const codes = ({ notices }) => notices.map(({ code }) => code);

  test("detects a project that it generated, and no empty one", () => {
    expect(adapter.detect(openProject(generatedFor([id], EVERYTHING).root))).toBe(true);
    expect(adapter.detect(openProject(createProject().root))).toBe(false);
  });

  test("writes only in the places that it declares", async () => {
    const files = render(await loaded(SEVEN_TARGETS, EVERYTHING)).team.filter(({ targets }) => targets[0] === id);
    const own = files.filter(({ entries, targets }) => entries?.length !== 0 && targets.length === 1);
    expect(own.length).toBeGreaterThan(5);
    expect(own.filter(({ path }) => !places.some((place) => `${path}/`.startsWith(`${place}/`)))).toEqual([]);
  });

  test("leaves its home for the folder in outputDirs", () => {
    const outputs = Object.keys(generatedFor([id], EVERYTHING, `outputDirs: { ${id}: moved }`).outputs());
    expect(outputs.filter((path) => path.startsWith(`${paths.home}/`))).toEqual([]);
    expect(outputs.filter((path) => path.startsWith("moved/")).length).toBeGreaterThan(5);
  });

  test("names the source in every file that can carry a mark, and never above a header", () => {
    for (const [path, text] of Object.entries(generatedFor([id], EVERYTHING).outputs())) {
      if (/\.(md|mdc|toml|yaml)$/.test(path)) expect(text, path).toMatch(/(Bylaw from|bylaw:begin) \.bylaw/);
      expect(text, path).not.toMatch(/^<!--.*\n+---\n/);
    }
  });

  test("names the source and the agent in every notice", async () => {
    const { notices } = await rendered(EVERYTHING);
    expect(notices.length).toBeGreaterThan(0);
    for (const { path, target, message } of notices) {
      expect([path in EVERYTHING, target], message).toEqual([true, id]);
      expect(message).toContain(adapter.name);
    }
  });

  describe("is honest about", () => {
    test.each(Object.keys(SUBAGENT_KEYS))("the subagent key %s", async (key) => {
      const agent = (header) => ({ ".bylaw/agents/a.md": markdown(`description: A.\n${header}`, "Go.") });
      const [plain, keyed] = [await rendered(agent("")), await rendered(agent(`${key}: ${SUBAGENT_KEYS[key]}`))];
      const has = can.agents.keys.includes(key);
      expect([written(keyed) !== written(plain), codes(keyed).includes("unsupported-key")]).toEqual([has, !has]);
    });

    test.each([...HOOK_EVENTS, ...can.hooks.ownEvents.slice(0, 1)])("the event %s", async (event) => {
      const result = await rendered(hooks({ [event]: [{ command: "check" }] }));
      const name = HOOK_EVENTS.includes(event) ? can.hooks.events[event] : event;
      // An event is a key in a file of settings, or the name of a script.
      const named = result.team.flatMap(({ entries, executable, path }) =>
        executable ? path.split("/").at(-1) : (entries?.map(({ key }) => key.at(-1)) ?? []),
      );
      const limits = codes(result).filter((code) => code !== "answer-ignored");
      expect([named, limits]).toEqual(name ? [[name], []] : [[], ["unsupported-event"]]);
    });

    test.each([
      ["sse", { type: "sse", url: "https://x.example.com/MARK" }, can.mcp?.transports.includes("sse")],
      ["cwd", { command: "db", cwd: "MARK" }, can.mcp?.cwd],
      ["inputs", { command: "db", args: ["${input:mark}"] }, can.mcp?.inputs, "${input:mark}"],
      ["editor variables", { command: "db", args: ["${userHome}"] }, can.mcp?.editorVariables, "${userHome}"],
    ])("servers with %s", async (_, server, has, mark = "MARK") => {
      const result = await rendered(servers({ db: server }));
      expect(written(result).includes(mark)).toBe(Boolean(has));
      if (!has) expect(result.notices).not.toEqual([]);
    });

    test("globs that exclude", async () => {
      const result = await rendered({ ".bylaw/rules/a.md": markdown("globs: src/**, !src/gen/**", "A.") });
      const has = can.rules.negatedGlobs;
      expect([written(result).includes("src/gen"), codes(result)]).toEqual([has, has ? [] : ["negated-glob"]]);
    });

    test("rules that wait to be named", async () => {
      const result = await rendered({ ".bylaw/rules/a.md": markdown("alwaysApply: false", "# Title\n\nText.") });
      expect(codes(result)).toEqual(can.rules.manual ? [] : ["manual-rule"]);
      expect(written(result).includes("when this applies: Title")).toBe(!can.rules.manual);
    });

    test("a command's arguments", async () => {
      const result = await rendered({ ".bylaw/commands/a.md": "Fix $ARGUMENTS.\n" });
      expect(codes(result)).toEqual(can.commands.arguments ? [] : ["command-arguments"]);
    });
  });

  test.each([
    ["alone", [id]],
    ["with the others", SEVEN_TARGETS],
  ])("keeps awkward text in files that parse, %s", (_, targets) => {
    const line = (name) => `${AWKWARD_LINE} ${name}`;
    const body = (name) => `${AWKWARD_BODY}\n${name}`;
    const artifact = (name, header = "") =>
      markdown(`description: ${JSON.stringify(line(name))}\n${header}`, body(name));
    const project = generatedFor(targets, {
      ".bylaw/rules/shared.md": markdown("priority: high", body("shared")),
      ".bylaw/rules/own.md": markdown(`targets: [${id}]`, body("own")),
      ".bylaw/rules/picked.md": artifact("picked", "alwaysApply: false"),
      ".bylaw/rules/scoped.md": artifact("scoped", "globs: src/**"),
      ".bylaw/skills/skill/SKILL.md": artifact("skill"),
      ".bylaw/commands/command.md": artifact("command"),
      ".bylaw/agents/agent.md": artifact("agent"),
      ...servers({ db: { command: "db", args: [line("argument")], env: { KEY: line("variable") } } }),
      ...hooks({ stop: [{ command: line("hook") }] }),
    });

    const own = Object.keys(project.outputs()).filter((path) => places.some((place) => path.startsWith(place)));
    const texts = own.flatMap((path) => parsedText(path, project.read(path)));
    const wanted = [
      ...["shared", "own", "picked", "scoped", "skill", "command", "agent"].map(body),
      ...["picked", "skill", "command", "agent", "hook", ...(can.mcp ? ["argument", "variable"] : [])].map(line),
    ];
    expect(wanted.filter((text) => !texts.some((found) => found.includes(text)))).toEqual([]);
    expect(project.bylaw("check").status).toBe(0);
  });

  test("keeps any text in a subagent", async () => {
    const source = await loaded([id], { ".bylaw/agents/a.md": markdown("description: A.", "A.") });
    const [agent] = source.team[0].config.agents;
    const pieces = fc.constantFrom(..."\"'\\\n\t:#-[{\u0000\u007f\u0085\u2028é😀 ", "---", '"""', "'''", "null");
    const text = fc.array(pieces, { maxLength: 12 }).map((list) => `${list.join("")}.`);
    const property = fc.property(text, text, (description, body) => {
      Object.assign(agent, { description, body });
      const { path, content } = render(source).team.find(({ type }) => type === "agents");
      const texts = parsedText(path, content);
      expect(texts).toContain(description);
      expect(texts.at(-1)).toContain(`${body}\n`);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
