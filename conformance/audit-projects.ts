import { markdown } from "../test/support/project.ts";

const skill = (name, more = "") => markdown(`name: ${name}\ndescription: "SKILL:${name}:"${more}`, "Steps.");
const subagent = (name, more = "") => markdown(`name: ${name}\ndescription: "AGENT:${name}:"${more}`, "Help.");
const codexAgent = (name, more = "") =>
  `name = "${name}"\ndescription = "AGENT:${name}:"\ndeveloper_instructions = "Help."\n${more}`;
const rule = (header, name) => markdown(header, `TEXT:${name}:`);
const json = (data) => JSON.stringify(data, null, 2);

/** Each known quirk, and a slip of each kind, in the files of all agents at once. */
export function handWritten(root) {
  const run = (name) => ({ type: "command", command: `node ${root}/programs/hook.mjs ${name}` });
  const group = (...names) => [{ hooks: names.map(run) }];
  const server = (name) => ({ command: "node", args: [`${root}/programs/mcp-server.mjs`, name] });
  const tomlServer = (name, more = "") =>
    `[mcp_servers.${name}]\ncommand = "node"\nargs = ${JSON.stringify(server(name).args)}\n${more}`;
  const standingDown = {
    type: "command",
    command: `[ -z "$COPILOT_PROJECT_DIR" ] || exit 0; ${run("polite").command}`,
  };

  const files = {
    "AGENTS.md": "TEXT:agents:\n\n<!-- TEXT:comment: -->\n",
    "CLAUDE.md": [
      "TEXT:claude:",
      "@AGENTS.md",
      "Twice: @docs/twice.md, and (see @docs/twice.md) **@docs/bold.md**",
      "See @docs/hop0.md for more, but not `@docs/span.md` or @docs/dotted.md.",
      "```\n@docs/fenced.md\n```",
      "Ask @someone about @scope/package and @docs/gone.md",
      "Text <!-- TEXT:inline-comment: -->",
      "<!-- @docs/commented.md -->",
    ].join("\n\n"),
    "GEMINI.md": "TEXT:copy:\n",
    "CLAUDE.local.md": "TEXT:personal:\n",
    ".claude/CLAUDE.md": "TEXT:dot-claude:\n",
    ".github/copilot-instructions.md": "TEXT:copy:\n",
    ".cursorrules": "TEXT:cursorrules:\n",
    ...Object.fromEntries(
      Array.from({ length: 10 }, (_, n) => [`docs/hop${n}.md`, `TEXT:hop${n}:\n\n@hop${n + 1}.md and @hop0.md\n`]),
    ),
    ...Object.fromEntries(
      ["twice", "bold", "span", "dotted", "fenced", "commented", "from-scoped"].map((name) => [
        `docs/${name}.md`,
        `TEXT:${name}:\n`,
      ]),
    ),
    "docs/linked.md": "TEXT:linked:\n",

    ".claude/rules/plain.md": "TEXT:plain:\n",
    ".claude/rules/deep/saved.md": '\uFEFF---\r\npaths: "src/**"\r\n---\r\nTEXT:saved:\r\n',
    ".claude/rules/api.md": `${rule("paths: [src/api/**]", "api")}\n@../../docs/from-scoped.md\n`,
    ".claude/rules/bare.md": rule("paths: **/*.ts", "bare"),
    ".claude/rules/braces.md": rule('paths: "src/**/*.{ts,tsx}, lib/*.c"', "braces"),
    ".claude/rules/any-depth.md": rule('paths: "api/**"', "any-depth"),
    ".claude/rules/dot-slash.md": rule("paths: ./src/**", "dot-slash"),
    ".claude/rules/negated.md": rule('paths: ["src/**/*", "!src/api/*.ts"]', "negated"),
    ".claude/rules/all.md": rule('paths: "**"', "all"),
    ".claude/rules/all-files.md": rule('paths: "**/*"', "all-files"),
    ".claude/rules/globs.md": rule("globs: lib/**", "globs"),
    ".claude/rules/broken.md": rule('paths: "lib/**\n  x: [', "broken"),
    ".claude/rules/displaced.md": `<!-- Note -->\n${rule("paths: lib/**", "displaced")}`,
    ".claude/rules/own.md": rule("excludeAgent: cloud-agent", "own"),
    ".claude/rules/excluded.md": "TEXT:excluded:\n",
    ".claude/rules/other.mdc": "TEXT:mdc:\n",
    ".github/instructions/always.instructions.md": rule('applyTo: "**"', "always"),
    ".github/instructions/unscoped.instructions.md": "TEXT:unscoped:\n",
    ".github/instructions/api.instructions.md": rule("applyTo: src/api/**", "api"),
    ".github/instructions/bare.instructions.md": rule("applyTo: **/*.c", "bare-apply"),
    ".github/instructions/colon.instructions.md": rule('applyTo: "lib/**"\ndescription: Use when: x', "colon"),
    ".github/instructions/slashless.instructions.md": rule('applyTo: "*.ts"', "slashless"),
    ".github/instructions/slash.instructions.md": rule("applyTo: src/", "slash"),
    ".github/instructions/rooted.instructions.md": rule("applyTo: /src/**", "rooted"),
    ".github/instructions/upper.instructions.md": rule("applyTo: SRC/**", "upper"),
    ".github/instructions/list.instructions.md": rule('applyTo: ["**", "lib/**"]', "list"),
    ".github/instructions/plain.md": "TEXT:no-suffix:\n",

    "pkg/AGENTS.md": "TEXT:pkg:\n",
    "pkg/CLAUDE.md": "TEXT:pkg:\n",
    "pkg/.claude/CLAUDE.md": "TEXT:pkg-dot-claude:\n",
    "pkg/.claude/rules/plain.md": "TEXT:pkg-rule:\n",
    "pkg/.claude/rules/scoped.md": rule("paths: web/*.ts", "pkg-scoped"),
    "pkg/.github/instructions/a.instructions.md": rule("applyTo: web/*.ts", "pkg-relative"),
    "pkg/.github/instructions/b.instructions.md": rule("applyTo: pkg/web/*.ts", "pkg-from-root"),
    "pkg/web/AGENTS.md": "TEXT:web:\n",
    "pkg/web/AGENTS.override.md": "TEXT:override:\n",
    "pkg/.claude/skills/pkg-claude/SKILL.md": skill("pkg-claude"),
    "pkg/.claude/skills/both/SKILL.md": skill("both").replace("SKILL:both", "SKILL:both-pkg"),
    "pkg/.agents/skills/pkg-shared/SKILL.md": skill("pkg-shared"),
    "pkg/.github/skills/own/SKILL.md": skill("own").replace("SKILL:own", "SKILL:own-pkg"),
    "pkg/.claude/agents/both.md": subagent("both").replace("AGENT:both", "AGENT:both-pkg"),
    "pkg/.codex/skills/pkg-codex/SKILL.md": skill("pkg-codex"),
    "pkg/.claude/agents/pkg.md": subagent("pkg"),
    "pkg/.codex/agents/pkg.toml": codexAgent("pkg"),
    "pkg/.claude/settings.json": json({ hooks: { SessionStart: group("pkg-claude") } }),
    "pkg/.codex/hooks.json": json({ hooks: { SessionStart: group("pkg-codex") } }),
    "pkg/.codex/config.toml": `developer_instructions = "TEXT:pkg-developer:"\n${tomlServer("pkg")}`,
    "pkg/.github/hooks/a.json": json({ hooks: { sessionStart: [run("pkg-copilot")] } }),
    "pkg/.mcp.json": json({ mcpServers: { pkg: server("pkg") } }),

    ".claude/skills/both/SKILL.md": skill("both"),
    ".agents/skills/both/SKILL.md": skill("both").replace("SKILL:both", "SKILL:both-shared"),
    ".codex/skills/both/SKILL.md": skill("both").replace("SKILL:both", "SKILL:both-codex"),
    ".github/skills/own/SKILL.md": skill("own"),
    ...Object.fromEntries(
      [".claude", ".agents"].flatMap((home) => {
        const id = home.slice(1);
        return Object.entries({
          "hidden/SKILL.md": skill(`${id}-hidden`, "\ndisable-model-invocation: true"),
          "scoped/SKILL.md": skill(`${id}-scoped`, "\npaths: src/**"),
          "long/SKILL.md": markdown(
            `name: ${id}-long\ndescription: "SKILL:${id}-long: ${"word ".repeat(210)}"`,
            "Steps.",
          ),
          "colon/SKILL.md": markdown(`name: ${id}-colon\ndescription: SKILL:${id}-colon: Use when: x`, "Steps."),
          "hint/SKILL.md": skill(`${id}-hint`, "\nargument-hint: [a] <b>"),
          "marked/SKILL.md": `\uFEFF${skill(`${id}-marked`)}`,

          "spaced/SKILL.md": skill(`${id}-spaced`).replace(`name: ${id}-`, `name: My ${id} `),
          [`${id}-nameless/SKILL.md`]: markdown(`description: "SKILL:${id}-nameless:"`, "Steps."),
          [`${id}-headless/SKILL.md`]: `SKILL:${id}-headless:\n`,
          "undescribed/SKILL.md": markdown(`name: ${id}-undescribed`, `SKILL:${id}-undescribed:`),
          "displaced/SKILL.md": `<!-- SKILL:${id}-displaced: -->\n${markdown(`name: ${id}-displaced\ndescription: Text`, "Steps.")}`,
          "group/deep/SKILL.md": skill(`${id}-deep`),
          "flat.md": skill(`${id}-flat`),
        }).map(([path, text]) => [`${home}/skills/${path}`, text]);
      }),
    ),
    ".agents/skills/blank/SKILL.md": `\n${skill("blank")}`,
    ".agents/skills/quiet/SKILL.md": skill("quiet"),
    ".agents/skills/quiet/agents/openai.yaml": "policy:\n  allow_implicit_invocation: false\n",
    "library/folder/SKILL.md": skill("folder"),
    "library/file/SKILL.md": skill("file"),
    ".claude/commands/ship.md": "SKILL:ship:\n",
    ".claude/commands/hinted.md": markdown('description: "SKILL:hint:"\nargument-hint: [a] <b>', "Go."),
    ".claude/commands/both.md": "SKILL:both-command:\n",
    ".claude/commands/db/add.md": "SKILL:db-add:\n",

    ".claude/agents/both.md": subagent("both"),
    ".claude/agents/README.md": "AGENT:readme:\n",
    ".claude/agents/team/deep.md": subagent("deep"),
    ".claude/agents/nameless.md": markdown('description: "AGENT:nameless:"', "Help."),
    ".claude/agents/colon.md": markdown("name: colon\ndescription: AGENT:colon: Use when: x", "Help."),
    ".claude/agents/undescribed.md": markdown("name: undescribed", "AGENT:undescribed:"),
    ".claude/agents/displaced.md": `<!-- Note -->\n${subagent("displaced")}`,
    ".github/agents/both.agent.md": subagent("both").replace("AGENT:both", "AGENT:both-copilot"),
    ".github/agents/hidden.md": subagent("hidden", "\ndisable-model-invocation: true"),
    ".codex/agents/good.toml": codexAgent("good"),
    ".codex/agents/tools.toml": codexAgent("tools", 'tools = ["Read"]'),
    ".codex/agents/unknown.toml": codexAgent("unknown", 'color = "red"'),
    ".codex/agents/partial.toml": 'name = "partial"\ndescription = "AGENT:partial:"\n',

    ".claude/settings.json": json({
      claudeMdExcludes: ["**/excluded.md"],
      disabledMcpjsonServers: ["off"],
      hooks: {
        SessionStart: [...group("shared", "repeated"), ...group("repeated"), { hooks: [standingDown] }],
        PreToolUse: [{ matcher: "Write", hooks: [run("tool")] }],
      },
    }),
    ".claude/settings.local.json": json({ hooks: { SessionStart: group("personal", "repeated") } }),
    ".github/hooks/a.json": json({
      version: 1,
      hooks: {
        sessionStart: [run("shared"), { bash: run("bash").command }],
        preToolUse: [{ matcher: "create", ...run("tool") }],
        sesionStart: [run("misspelt")],
      },
    }),
    ".github/hooks/commented.json": `// Note\n${json({ version: 1, hooks: { sessionStart: [run("commented")] } })}`,
    ".github/copilot/settings.json": json({ disabledMcpServers: ["off"], hooks: { sessionStart: [run("settings")] } }),
    ".github/copilot/settings.local.json": `// Note\n${json({ hooks: { sessionStart: [run("commented")] } })}`,
    ".codex/hooks.json": json({ hooks: { SessionStart: group("shared", "repeated", "repeated") } }),
    ".codex/config.toml": [
      'developer_instructions = "TEXT:developer:"',
      "features.omit_skill_descriptions = false",
      `[[hooks.SessionStart]]\n[[hooks.SessionStart.hooks]]\ntype = "command"\ncommand = "${run("shared").command}"`,
      tomlServer("on"),
      tomlServer("off", "enabled = false"),
    ].join("\n"),
    ".mcp.json": json({
      mcpServers: { on: server("on"), off: server("off"), local: { type: "local", ...server("local") } },
    }),
    ".github/mcp.json": json({ mcpServers: { ignored: server("ignored") } }),
    ".vscode/mcp.json": json({ servers: { editor: server("editor") } }),
  };
  const links = {
    ".claude/rules/link.md": "../../docs/linked.md",
    ".claude/rules/same-link.md": "../../docs/linked.md",
    ".claude/rules/dead.md": "gone.md",
    ".claude/skills/folder": "../../library/folder",
    ".agents/skills/folder": "../../library/folder",
    ".agents/skills/file/SKILL.md": "../../../library/file/SKILL.md",
  };
  return { files, links };
}

/** AGENTS.md alone, past Codex's budget, and settings with the slips that void a whole file. */
export function agentsOnly(root) {
  const hooks = { SessionStart: [{ hooks: [{ type: "command", command: `node ${root}/programs/hook.mjs start` }] }] };
  const servers = { mcpServers: { on: { command: "node", args: [`${root}/programs/mcp-server.mjs`, "on"] } } };
  const lines = (name, count) =>
    Array.from({ length: count }, (_, n) => `TEXT:${name}-${n}: ${"é".repeat(500)}\r\n`).join("");
  const files = {
    "AGENTS.md": lines("root", 30),
    "CLAUDE.md": "<!-- Nothing yet. -->\n",
    "pkg/AGENTS.md": lines("pkg", 5),
    "pkg/web/AGENTS.md": "TEXT:web:\n",
    "src/AGENTS.md": "TEXT:src:\n",
    "src/api/AGENTS.md": "TEXT:api:\n",
    "src/api/CLAUDE.md": "TEXT:api:\n",
    "lib/AGENTS.md": "TEXT:lib:\n",
    "pkg/.claude/settings.json": `// Note\n${json({ hooks })}`,
    ".claude/settings.json": `// Note\n${json({ hooks })}`,
    ".codex/hooks.json": json({ version: 1, hooks }),
    ".mcp.json": `// Note\n${json(servers)}`,
  };
  return { files, links: { "lib/CLAUDE.md": "AGENTS.md" } };
}

/** A source with one of each kind, for all agents and for each alone. */
export function source(root) {
  const audiences = [
    ["all", "[claude, codex, cursor, copilot]"],
    ...["claude", "codex", "copilot"].map((id) => [id, `[${id}]`]),
  ];
  const each = (make) => audiences.flatMap(([name, targets]) => make(name, targets));
  const hooks = (event, more = "") =>
    each(
      (name, targets) => `    - { targets: ${targets}, command: 'node "programs/hook.mjs" ${name}-${event}'${more} }`,
    ).join("\n");
  return {
    ...Object.fromEntries(
      each((name, targets) => [
        [`.bylaw/rules/${name}.md`, rule(`targets: ${targets}`, name)],
        [`.bylaw/rules/${name}-api.md`, rule(`targets: ${targets}\nglobs: src/api/**, pkg/web/*`, `${name}-api`)],
        [`.bylaw/skills/${name}/SKILL.md`, skill(name, `\ntargets: ${targets}`)],
        [`.bylaw/agents/${name}.md`, subagent(name, `\ntargets: ${targets}`)],
      ]),
    ),
    ".bylaw/rules/negated.md": rule("globs: src/**, !src/api/**", "negated"),
    ".bylaw/rules/picked.md": rule("alwaysApply: false\ndescription: Migrations", "picked"),
    ".bylaw/commands/ship.md": markdown('description: "SKILL:ship:"', "Ship it."),
    ".bylaw/policy/git.rules": 'prefix_rule(pattern = ["git", "push"], decision = "forbidden")\n',
    ".bylaw/hooks.yaml": `hooks:\n  sessionStart:\n${hooks("start")}\n  preToolUse:\n${hooks("tool", ", matcher: Write")}\n`,
    ".bylaw/mcp.yaml": `mcpServers:\n${each((name, targets) => `  ${name}: { targets: ${targets}, command: node, args: [${root}/programs/mcp-server.mjs, ${name}] }`).join("\n")}\n`,
  };
}
