import { chmodSync, readFileSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { configsOf, names, problemsOf, sourceProject } from "./load-project.ts";

const SKILL = markdown("description: Ships it", "Steps");

test("every file of a skill arrives with its bytes and its executable bit", () => {
  const files = {
    "logo.png": Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)),
    "docs/windows.md": Buffer.from("\ufeff---\r\nglob: {{x}} <%= y %>\r\n", "utf16le"),
    "nested/SKILL.md": Buffer.from("Not a skill of its own"),
    ".env.example": Buffer.from(""),
    "scripts/run.sh": Buffer.from("#!/bin/sh\r\n"),
  };
  const project = sourceProject({ "skills/ship/SKILL.md": SKILL, "skills/ship/.DS_Store": "x" });
  for (const [path, bytes] of Object.entries(files)) project.write({ [`.bylaw/skills/ship/${path}`]: bytes });
  chmodSync(project.at(".bylaw/skills/ship/scripts/run.sh"), 0o755);
  project.generate();

  for (const folder of [".claude/skills/ship", ".agents/skills/ship"]) {
    expect(Object.keys(project.tree(folder))).toHaveLength(Object.keys(files).length + 1);
    for (const [path, bytes] of Object.entries(files)) {
      expect(readFileSync(project.at(`${folder}/${path}`))).toEqual(bytes);
      const isExecutable = (statSync(project.at(`${folder}/${path}`)).mode & 0o100) !== 0;
      expect(isExecutable).toBe(path.endsWith(".sh") && process.platform !== "win32");
    }
  }
});

test("a published skill keeps its keys as they are", async () => {
  const header = [
    "name: ship",
    "description: Fills in {{braces}}",
    "license: MIT",
    "allowed-tools: Bash(git add:*) Read",
    "metadata: { author: acme, version: 1.10, default: x }",
    "disable-model-invocation: true",
    "argument-hint: [tag] <note>",
    "mode: fast",
    "tags: [a, b]",
  ];
  const { claude, notices } = await configsOf({ "skills/ship/SKILL.md": markdown(header.join("\n"), "Steps") });
  expect(notices).toEqual([]);
  expect(claude.skills[0].description).toBe("Fills in {{braces}}");
  expect(claude.skills[0].header).toEqual({
    license: "MIT",
    "allowed-tools": "Bash(git add:*) Read",
    metadata: { author: "acme", version: "1.10", default: "x" },
    "disable-model-invocation": true,
    "argument-hint": "[tag] <note>",
    mode: "fast",
    tags: ["a", "b"],
  });
});

test("a skill is named after its folder, with a warning if that is not the whole story", async () => {
  const files = { "skills/a/SKILL.md": markdown("description: x\nname: other", ""), "skills/myThing/SKILL.md": SKILL };
  expect(names((await configsOf(files)).codex.skills)).toEqual(["a", "myThing"]);
  expect(await problemsOf(files)).toEqual([
    "warning skill-name skills/a/SKILL.md:3",
    "warning skill-name skills/myThing/SKILL.md:2",
  ]);
});

test("a skill needs a SKILL.md with a description", async () => {
  const files = {
    "skills/README.md": "About",
    "skills/a/SKILL.md": "Steps",
    "skills/b/SKILL.md": markdown("descripton: x", ""),
    "skills/c/SKILL.md": markdown('description: " "', ""),
    "skills/d/notes.md": "",
    "skills/e.md": SKILL,
  };
  expect(await problemsOf(files)).toEqual([
    "error missing-key skills/a/SKILL.md:1",
    "error unknown-key skills/b/SKILL.md:2",
    "error missing-key skills/c/SKILL.md:2",
    "warning unread-file skills/d",
    "warning unread-file skills/e.md",
  ]);
});

test("links to files, chains and folders in the repository are followed", async () => {
  const project = sourceProject({})
    .write({ "shared/ship/SKILL.md": SKILL, "shared/notes.txt": "Notes" })
    .link("shared/ship/notes.txt", "../notes.txt")
    .link("shared/alias", "ship")
    .link(".bylaw/skills/ship", "../../shared/alias");
  const { claude, notices } = await configsOf(project);
  expect(notices).toEqual([]);
  expect(claude.skills).toMatchObject([{ name: "ship", files: [{ path: "notes.txt", bytes: Buffer.from("Notes") }] }]);
});

test("a link that leads nowhere, to itself or to a folder above it is left out with a warning", async () => {
  const project = sourceProject({ "skills/ship/SKILL.md": SKILL })
    .link(".bylaw/skills/ship/gone", "nothing")
    .link(".bylaw/skills/ship/loop", "loop")
    .link(".bylaw/skills/ship/project", "../../..");
  expect((await configsOf(project)).claude.skills[0].files).toEqual([]);
  expect(await problemsOf(project)).toEqual(
    ["gone", "loop", "project"].map((name) => `warning dead-link skills/ship/${name}`),
  );
});
