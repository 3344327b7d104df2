import { linkSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { createProject, markdown, settings } from "../support/project.ts";
import { configsOf, noticesOf, sourceProject } from "./load-project.ts";

const MIB = 1024 * 1024;
const SKILL = { "bylaw.yaml": settings(["claude"]), "skills/a/SKILL.md": markdown("description: A", "Text") };
const refusal = (words) => [{ level: "error", message: expect.stringContaining(words), hint: expect.any(String) }];
const numbered = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("");

test.each(["rules/a.md", "mcp.yaml", "bylaw.local.yaml"])("%s may have 8 MiB", async (path) => {
  expect(await noticesOf({ [path]: "#".repeat(8 * MIB) })).toEqual([]);
  expect(await noticesOf({ [path]: "#".repeat(8 * MIB + 1) })).toMatchObject(refusal("limit of 8 MiB"));
});

test("a file in a skill may have 64 MiB", async () => {
  const project = sourceProject({ ...SKILL, "skills/a/data": "" });
  truncateSync(project.at(".bylaw/skills/a/data"), 64 * MIB);
  expect((await configsOf(project)).claude.skills[0].files[0].bytes.length).toBe(64 * MIB);
  truncateSync(project.at(".bylaw/skills/a/data"), 64 * MIB + 1);
  expect(await noticesOf(project)).toMatchObject(refusal("limit of 64 MiB"));
});

test("a source may have 20,000 files", async () => {
  const project = sourceProject(SKILL);
  const add = (index) => {
    // Hard links are quick to make, but NTFS allows only 1,023 to one file.
    const first = `.bylaw/skills/a/${index - (index % 1000)}`;
    if (index % 1000 === 0) project.write({ [first]: "" });
    else linkSync(project.at(first), project.at(`.bylaw/skills/a/${index}`));
  };
  for (let index = 0; index < 19_999; index++) add(index);
  expect((await configsOf(project)).claude.skills[0].files).toHaveLength(19_999);
  add(19_999);
  expect(await noticesOf(project)).toMatchObject(refusal("limit of 20,000 files"));
});

test.each([
  ["brackets", (depth) => `variables: ${"{ a: ".repeat(depth - 1)}1${" }".repeat(depth - 1)}`],
  ["indentation", (depth) => `variables:\n${numbered(depth - 1, (level) => `${" ".repeat(level + 1)}a:\n`)}`],
])("data may nest 64 deep by %s", async (_, nested) => {
  const withDepth = (depth) => noticesOf({ "bylaw.yaml": settings(["claude"], nested(depth)) });
  expect(await withDepth(64)).toEqual([]);
  expect(await withDepth(65)).toMatchObject(refusal("limit of 64"));
  expect(await withDepth(3000)).toMatchObject(refusal("limit of 64"));
});

test("folders and layers may nest 64 deep", async () => {
  const folders = (depth) => noticesOf({ [`rules/${"a/".repeat(depth - 1)}a.md`]: "Text" });
  expect(await folders(64)).toEqual([]);
  expect(await folders(65)).toMatchObject(refusal("limit of 64"));

  const layers = (depth) => {
    const project = createProject({ ".bylaw/bylaw.yaml": settings(["claude"], "extends: l1") });
    for (let at = 1; at <= depth; at++)
      project.write({ [`l${at}/bylaw.yaml`]: at < depth ? `extends: ../l${at + 1}` : "" });
    return noticesOf(project);
  };
  expect(await layers(64)).toEqual([]);
  expect(await layers(65)).toMatchObject(refusal("limit of 64"));
});

test.each([
  [
    "aliases of aliases",
    `  a0: &a0 [x]\n${numbered(30, (at) => `  a${at + 1}: &a${at + 1} [*a${at}, *a${at}, *a${at}]\n`)}`,
    "aliases",
  ],
  ["an alias of itself", "  a: &a [*a]", "limit of 64"],
  ["1,001 aliases", numbered(1001, (at) => `  a${at}: &a${at} x\n  b${at}: *a${at}\n`), "limit of 1,000"],
])("%s cannot make a small file huge", async (_, variables, words) => {
  expect(await noticesOf({ "bylaw.yaml": settings(["claude"], `variables:\n${variables}`) })).toMatchObject(
    refusal(words),
  );
});

test("nor can variables", async () => {
  const files = {
    "bylaw.yaml": settings(["claude"], `variables: { a: ${"x".repeat(100_000)} }`),
    "hooks.yaml": `hooks: { stop: [{ command: "${"{{a}}".repeat(10_000)}" }] }`,
  };
  expect(await noticesOf(files)).toMatchObject(refusal("limit of 8 MiB"));
});

// Each of these would run for hours if a reader took more than linear time over it.
test.each([
  ["comment lines", "rules/a.md", "<!-- a -->\n".repeat(MIB / 2), "read"],
  ["carriage returns", "rules/a.md", `a${"\r".repeat(2 * MIB)}b`, "read"],
  ["spaces in a header", "rules/a.md", markdown(`description: {{a}}${" ".repeat(2 * MIB)}b: c`, ""), "read"],
  ["a long description", "rules/a.md", markdown(`description: a: b\n${"  c\n".repeat(MIB / 4)}`, ""), "read"],
  ["blank lines in a header", "rules/a.md", markdown(`a: 1${"\n".repeat(4 * MIB)}b: 2`, ""), "refused"],
  ["open comments", "mcp.json", "/* ".repeat(MIB), "read"],
  ["escaped quotes", "mcp.json", `"${'\\"'.repeat(MIB)}`, "refused"],
])("a file full of %s comes to an end", async (_, path, text, outcome) => {
  const notices = await noticesOf({ "bylaw.yaml": settings(["claude"]), [path]: text });
  expect(notices.some(({ level }) => level === "error") ? "refused" : "read").toBe(outcome);
});
