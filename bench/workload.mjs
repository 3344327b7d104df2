// One deterministic project for Claude Code, Codex, Cursor and Copilot, in the source format of each tool.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Usual is 30 rules (10 always on), 20 skills of three files and 8 subagents. Both have 5 servers and 4 hooks. */
export const SCALES = { usual: 1, large: 10 };

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const pairs = (fields, separator) =>
  Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}${separator}${JSON.stringify(value)}\n`)
    .join("");
const yaml = (fields) => pairs(fields, ": ");
const markdown = (fields, body) => `---\n${yaml(fields)}---\n\n${body}`;

function prose(name, bytes) {
  let text = `# ${name}\n\nCANARY-${name}\n\n`;
  for (let point = 1; text.length < bytes; point++)
    text += `- Point ${point}: keep each change small, named well and covered by a test.\n`;
  return text;
}

const mcpServers = Object.fromEntries(
  [0, 1, 2, 3, 4].map((n) => [`server-${n}`, { command: "true", args: [`--id=${n}`] }]),
);
const hook = (matcher) => ({ matcher, command: "true", timeout: 10 });
const hooks = { preToolUse: [hook("Bash"), hook("Write")], postToolUse: [hook("Bash"), hook("Edit")] };
const targets = ["claude", "codex", "cursor", "copilot"];

const FORMATS = {
  bylaw: {
    root: ".bylaw",
    rule: ({ description, globs, body }) => markdown({ description, globs }, body),
    files: {
      ".bylaw/bylaw.yaml": `version: 1\ntargets: [${targets.join(", ")}]\n`,
      ".bylaw/mcp.yaml": yaml({ mcpServers }),
      ".bylaw/hooks.yaml": yaml({ hooks }),
    },
  },
  rulesync: {
    root: ".rulesync",
    agents: "subagents",
    rule: ({ description, globs, body }) =>
      markdown(
        { root: !globs, targets: ["*"], description, globs, cursor: globs ? undefined : { alwaysApply: true } },
        body,
      ),
    files: {
      "rulesync.jsonc": json({
        targets: ["claudecode", "codexcli", "cursor", "copilot"],
        features: ["rules", "skills", "subagents", "mcp", "hooks"],
        delete: true,
      }),
      ".rulesync/mcp.jsonc": json({ mcpServers }),
      ".rulesync/hooks.jsonc": json({ version: 1, hooks }),
    },
  },
  // Ruler has no way to state globs or hooks, so it has less to do.
  ruler: {
    root: ".ruler",
    rules: ".",
    rule: ({ body }) => body,
    files: {
      ".ruler/ruler.toml": [
        pairs({ default_agents: targets }, " = "),
        "[agents]\nenabled = true\n",
        ...Object.entries(mcpServers).map(([name, server]) => `[mcp_servers.${name}]\n${pairs(server, " = ")}`),
      ].join("\n"),
    },
  },
};

export function writeWorkload(tool, size, folder) {
  const scale = SCALES[size];
  const format = FORMATS[tool];
  const write = (path, text) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  const series = (kind, count, bytes) =>
    Array.from({ length: count * scale }, (_, index) => {
      const id = String(index).padStart(3, "0");
      const name = `${kind}-${id}`;
      return { id, name, description: `Guidance for ${kind} ${id}`, body: prose(name, bytes) };
    });

  for (const [path, text] of Object.entries(format.files)) write(path, text);
  for (const [index, rule] of series("rule", 30, 1450).entries()) {
    const globs = index < 10 * scale ? undefined : [`src/area-${rule.id}/**/*.ts`];
    write(join(format.root, format.rules ?? "rules", `${rule.name}.md`), format.rule({ ...rule, globs }));
    if (globs) write(`src/area-${rule.id}/index.ts`, "export {};\n");
  }
  for (const { name, description, body } of series("skill", 20, 1450)) {
    const skill = join(format.root, "skills", name);
    write(join(skill, "SKILL.md"), markdown({ name, description }, body));
    for (const topic of ["guide", "examples"])
      write(join(skill, "references", `${topic}.md`), prose(`${topic}-${name}`, 2000));
  }
  for (const { name, description, body } of series("agent", 8, 1000)) {
    write(join(format.root, format.agents ?? "agents", `${name}.md`), markdown({ name, description }, body));
  }
  execFileSync("git", ["init", "--quiet", "--initial-branch=main"], { cwd: folder });
}
