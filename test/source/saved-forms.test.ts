import { describe, expect, test } from "vitest";
import { ALL_TARGETS, markdown, settings } from "../support/project.ts";
import { configsOf, problemsOf, renderProject, sourceProject } from "./load-project.ts";

const CLEAN = {
  "bylaw.yaml": settings(ALL_TARGETS, "variables:\n  shop: café\n"),
  "rules/a.md": markdown(
    "description: For {{shop}}: €5\nglobs: **/*.ts, lib/**",
    "# Café\n\nPay in €.\n\n---\n\nMore.",
  ),
  "rules/b.md": "Déjà vu.\nTwo lines.\n",
  "skills/a/SKILL.md": markdown("description: >-\n  Café\n  notes", "Write é."),
  "agents/a.md": markdown("description: Café\ntools: Read, Grep", "Review é."),
  "commands/b.md": markdown("argument-hint: [a] <é>", "Fix $ARGUMENTS."),
  "mcp.yaml": "mcpServers:\n  a:\n    command: café\n",
  "mcp/b.json": '{\n  // Café\n  "mcpServers": { "b": { "command": "é" } }\n}\n',
  "hooks.yaml": "hooks:\n  stop:\n    - command: |\n        echo é\n        echo €\n",
};

const utf16 = (text) => Buffer.from(text, "utf16le");
const windows1252 = (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1");
const FORMS = {
  "a byte order mark": (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "CRLF made twice": (text) => text.replaceAll("\n", "\r\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "UTF-16 LE and CRLF": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "UTF-16 BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 and no mark": utf16,
  "Windows-1252": windows1252,
  "a blank first line": (text) => `\n${text}`,
  "no final newline": (text) => text.trimEnd(),
  "blank last lines": (text) => `${text}\n\n`,
};

test.each(Object.entries(FORMS))("a source saved with %s gives the same outputs", async (_, save) => {
  const saved = Object.fromEntries(Object.entries(CLEAN).map(([path, text]) => [path, save(text)]));
  const clean = await renderProject(CLEAN);
  expect(JSON.stringify(clean)).toContain("For café: €5");
  expect(await renderProject(saved)).toEqual(clean);
});

test("Windows-1252 is a guess, so it gets a warning", async () => {
  const files = { "rules/a.md": windows1252("One\nAção, «\xa0été\xa0»") };
  expect(await problemsOf(files)).toEqual(["warning legacy-encoding rules/a.md:2"]);
});

test.each([
  ["UTF-8 with a stray byte", Buffer.concat([Buffer.from("Café\n"), Buffer.from([0x92])])],
  ["Windows-1251", Buffer.from([0x61, 0x0a, 0xcf, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2])],
  ["a binary file", Buffer.from("ab\nc\0d")],
])("%s is refused, not garbled", async (_, bytes) => {
  expect(await problemsOf({ "rules/a.md": bytes })).toEqual(["error not-text rules/a.md:2"]);
});

test("YAML copied from a web page, with no-break spaces, is read", async () => {
  const yaml = "hooks:\n  stop:\n    - command: a\n      timeout: 5".replaceAll(" ", "\u00a0");
  expect((await configsOf({ "hooks.yaml": yaml })).claude.hooks).toMatchObject([{ command: "a", timeout: 5 }]);
});

describe("a user's text stays text", () => {
  const TEXTS = [
    `"a" 'b' \\n \\`,
    "a: b #c",
    "--- x ---",
    `''' """ $& $1`,
    "true",
    "1.10",
    "{{x}} <% y %> ${Z}",
    "é 🙂 \u2028 \x1b",
  ];

  test("in headers, TOML and JSON", () => {
    const project = sourceProject({});
    for (const [index, text] of TEXTS.entries()) {
      project.write({
        [`.bylaw/agents/a${index}.md`]: markdown(`description: ${JSON.stringify(text)}`, `One\n---\n${text}\n'''`),
        [`.bylaw/mcp/a${index}.json`]: JSON.stringify({
          mcpServers: { [`a${index}`]: { command: "a", args: [text] } },
        }),
      });
    }
    project.generate();
    for (const [index, text] of TEXTS.entries()) {
      const body = expect.stringContaining(`One\n---\n${text}\n'''`);
      expect(project.header(`.claude/agents/a${index}.md`).description).toBe(text);
      expect(project.read(`.claude/agents/a${index}.md`)).toEqual(body);
      expect(project.toml(`.codex/agents/a${index}.toml`)).toMatchObject({
        description: text,
        developer_instructions: body,
      });
      expect(project.json(".mcp.json").mcpServers[`a${index}`].args).toEqual([text]);
    }
  });

  test("even when it quotes Bylaw's own block markers", () => {
    const project = sourceProject({ "rules/a.md": "First" });
    project.generate();
    project.write({ ".bylaw/rules/b.md": `Before\n${project.read("AGENTS.md")}\nAfter` }).generate();
    expect(project.read("AGENTS.md")).toMatch(/Before.*First.*After/s);
    expect(project.bylaw("check").status).toBe(0);

    project.remove(".bylaw/rules/b.md").generate();
    expect(project.read("AGENTS.md").match(/Before|First|After/g)).toEqual(["First"]);
  });
});
