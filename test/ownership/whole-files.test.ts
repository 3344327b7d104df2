import { chmodSync, linkSync, mkdirSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createProject, markdown, settings } from "../support/project.ts";
import {
  append,
  codesOf,
  customAdapter,
  expectInLine,
  labelsOf,
  modeOf,
  replace,
  rule,
  SKILL,
  SOURCE,
  scoped,
} from "./story.ts";

const API = ".claude/rules/api.md";

function generated(files = SOURCE) {
  const project = createProject(files);
  project.generate();
  return project;
}

describe("a file that is absent, or as Bylaw wrote it", () => {
  test("is written only when it differs", () => {
    const project = generated();
    const inodes = () => Object.keys(project.tree()).map((path) => statSync(project.at(path)).ino);
    const before = inodes();
    expect(project.generate().changes).toEqual([]);
    expect(inodes()).toEqual(before);

    project.write({ [rule("api")]: scoped("Trust nothing.") }).remove(".claude/agents/reviewer.md");
    expect(project.generate().backup).toBeUndefined();
    expect(project.read(API)).toContain("Trust nothing.");
    expect(project.exists(".claude/agents/reviewer.md")).toBe(true);
  });

  test("goes with its source, and so do the folders that this empties", () => {
    const project = generated({ ...SOURCE, ".claude/rules/mine.md": "Mine.\n" });
    project.remove(...Object.keys(SOURCE)).generate();
    expect(project.outputs()).toEqual({ ".claude/rules/mine.md": "Mine.\n" });
    expect([".claude/skills", ".codex", ".github", ".bylaw/lock.json"].filter(project.exists)).toEqual([]);
  });

  test("can become a folder, and a file again", () => {
    const project = generated({ ".bylaw/skills/ship/SKILL.md": SKILL, ".bylaw/skills/ship/notes": "file" });
    project.remove(".bylaw/skills/ship/notes").write({ ".bylaw/skills/ship/notes/a": "in a folder" }).generate();
    expect(project.read(".claude/skills/ship/notes/a")).toBe("in a folder");

    mkdirSync(project.at(".claude/skills/ship/notes/empty"));
    project.remove(".bylaw/skills/ship/notes").write({ ".bylaw/skills/ship/notes": "file" }).generate();
    expect(project.read(".claude/skills/ship/notes")).toBe("file");
  });

  test.skipIf(process.platform === "win32")("keeps its mode, and is executable when its source is", () => {
    const project = generated();
    chmodSync(project.at(API), 0o666);
    chmodSync(project.at(".bylaw/skills/ship/notes.txt"), 0o755);
    project.write({ [rule("api")]: scoped("New.") }).generate();
    expect(modeOf(project, API)).toBe(0o666);
    expect(modeOf(project, ".claude/skills/ship/notes.txt") & 0o100).toBe(0o100);
  });

  test("survives a rename that changes only case, where the file system sees one file", () => {
    const project = createProject(customAdapter({ kind: "file", path: "Guide.md", content: "Old\n" }));
    project.generate("--trust");
    if (!project.exists("guide.md")) linkSync(project.at("Guide.md"), project.at("guide.md"));
    project.write(customAdapter({ kind: "file", path: "guide.md", content: "New\n" }));
    expect(project.generate().changes).toMatchObject([{ action: "update", path: "guide.md" }]);
  });
});

test("a file that is already right is taken over without a write", () => {
  const project = generated().remove(".bylaw/lock.json", ".bylaw/local");
  expect(project.generate().changes).toEqual([]);
  project.remove(...Object.keys(SOURCE)).generate();
  expect(project.outputs()).toEqual({});
});

describe("a conflict", () => {
  const conflicted = () =>
    generated()
      .edit(API, append("My edit.\n"))
      .write({ [rule("new")]: "New.\n", ".claude/rules/new.md": "Someone else's.\n" });

  test("writes nothing, exits with 2 and is JSON on stdout", () => {
    const project = conflicted();
    const before = project.tree();
    const { status, stdout, stderr } = project.bylaw("generate");
    expect(status).toBe(2);
    expect(JSON.parse(stdout).type).toBe("conflicts");
    expect(JSON.parse(stdout).items).toEqual([
      {
        path: API,
        label: API,
        reason: "edited",
        currentContent: before[API],
        incomingContent: before[API].replace("My edit.\n", ""),
      },
      {
        path: ".claude/rules/new.md",
        label: ".claude/rules/new.md",
        reason: "not-ours",
        currentContent: "Someone else's.\n",
        incomingContent: expect.stringContaining("New.\n"),
      },
    ]);
    expect(stderr).toContain(`${API} was edited by hand`);
    expect(project.tree()).toEqual(before);
  });

  test("with keep-current lets the rest through, and is asked again", () => {
    const project = conflicted();
    expect(codesOf(project.generate("--on-conflict keep-current"))).toEqual(["kept-current", "kept-current"]);
    expect(project.read(API)).toContain("My edit.");
    expect(project.read("AGENTS.md")).toContain("New.");
    expect(labelsOf(project.report("generate"))).toEqual([API, ".claude/rules/new.md"]);
  });

  test.each(["--force", "--on-conflict keep-incoming"])("with %s is replaced after a backup", (flags) => {
    const project = conflicted();
    const before = project.tree();
    const { backup } = project.generate(flags);
    expectInLine(project);
    project.bylaw(`revert ${backup}`);
    expect(project.tree()).toEqual(before);
  });

  test("is not settled by a dry run", () => {
    const project = conflicted();
    const before = project.tree();
    expect(project.generate("--force --dry-run").changes).toContainEqual({
      action: "update",
      path: API,
      targets: ["claude"],
    });
    expect(project.tree()).toEqual(before);
    expect(project.exists(".bylaw/local/backups")).toBe(false);
  });
});

test("an edited orphan stays, with one notice, and is the person's from then on", () => {
  const project = generated().edit(API, append("My edit.\n")).remove(rule("api"));
  expect(codesOf(project.generate("--force"))).toEqual(["edited-orphan"]);
  const after = project.tree();
  expect(codesOf(project.generate())).toEqual([]);
  expect(project.tree()).toEqual(after);
  expect(project.read(API)).toContain("My edit.");
  expect(project.exists(".cursor/rules/api.mdc")).toBe(false);
});

test("a person's folder at an output's path is an error, and nothing is written", () => {
  const project = createProject({ ...SOURCE, [`${API}/mine.txt`]: "Mine." });
  expect(codesOf(project.report("generate --force"))).toEqual(["path-blocked"]);
  expect(project.outputs()).toEqual({ [`${API}/mine.txt`]: "Mine." });
});

describe("a part of the plan", () => {
  test("--target and --type change only their own, and the parts add up to the whole", () => {
    const edits = { [rule("api")]: undefined, [rule("style")]: "Use spaces.\n", ".bylaw/skills/ship": undefined };
    const project = generated().write(edits);
    expect(project.generate("--target claude --type rules").changes).toMatchObject([
      { action: "delete", path: API },
      { action: "update", path: ".claude/rules/style.md" },
    ]);
    project.generate("--type skills");
    expect(project.read("AGENTS.md")).toContain("Use tabs.");
    project.generate("--target codex,cursor,copilot");
    project.generate();
    expect(project.tree()).toEqual(generated({ ...SOURCE, ...edits }).tree());
  });

  test("is not held up by a conflict or a broken file elsewhere", () => {
    const project = generated().write({ ".codex/config.toml": "= broken", [rule("api")]: scoped("New.") });
    project.edit(".cursor/rules/api.mdc", append("My edit.\n")).generate("--target claude");
    expect(project.read(API)).toContain("New.");
  });

  test("still knows a subagent that shares a line with a rule it has yet to get", () => {
    const project = generated({
      ...SOURCE,
      ".bylaw/agents/reviewer.md": markdown("description: Reviews", "Hi.\n## Steps\nGo."),
    });
    project.write({ [rule("codex")]: markdown("targets: [codex]", "## Steps\nThink.") }).generate("--type rules");
    expect(project.generate().changes).toMatchObject([{ path: ".codex/agents/reviewer.toml" }]);

    project.edit(".codex/agents/reviewer.toml", replace("## Steps\nGo.", "Go."));
    expect(labelsOf(project.report("generate"))).toEqual([".codex/agents/reviewer.toml"]);
  });
});

test("the order of targets changes no byte", () => {
  const treeFor = (targets) =>
    generated({ ...SOURCE, ".bylaw/bylaw.yaml": settings(targets) })
      .remove(".bylaw/bylaw.yaml")
      .tree();
  const expected = treeFor(["claude", "codex", "cursor", "copilot"]);
  expect(treeFor(["copilot", "cursor", "codex", "claude"])).toEqual(expected);
  expect(treeFor(["cursor", "claude", "copilot", "codex"])).toEqual(expected);
});

describe("an upgrade", () => {
  test("that words, moves or reshapes its outputs is no conflict", () => {
    const project = createProject(
      customAdapter(
        { kind: "file", path: "worded.md", content: "Old words\n" },
        { kind: "file", path: "old/place.md", content: "Moved\n" },
        { kind: "file", path: "now-shared.md", content: "Was whole\n" },
        { kind: "block", path: "now-whole.md", source: "a", content: "Was a block" },
      ),
    );
    project.generate("--trust");
    const upgraded = customAdapter(
      { kind: "file", path: "worded.md", content: "New words\n" },
      { kind: "file", path: "new/place.md", content: "Moved\n" },
      { kind: "block", path: "now-shared.md", source: "a", content: "A block" },
      { kind: "file", path: "now-whole.md", content: "Whole\n" },
    );
    project.remove(".bylaw/local").write(upgraded).generate();

    const fresh = createProject(upgraded);
    fresh.generate("--trust");
    expect(project.tree()).toEqual(fresh.tree());
  });

  // These bytes stand for every lock of format 1. They must never be changed to make the test pass.
  test("reads the lock of format 1", () => {
    const piece = (hash, more = {}) => ({ type: "rules", hash, targets: "claude", ...more });
    const project = createProject({
      "whole.md": "Whole\n",
      "composed.txt": "Own\nTaken\n",
      "blocks.md": "Mine\n\n<!-- bylaw:begin a (edit there) -->\n\nBlock\n\n<!-- bylaw:end a -->\n",
      "entries.json": '{ "version": 1, "kept": { "a/b": 1 }, "list": [{ "a": 1 }] }',
      ".bylaw/lock.json": JSON.stringify({
        version: 1,
        files: {
          "whole.md": piece("26f6b195a2a723d4"),
          "composed.txt": piece("~1:81b34dba3d5d07dd"),
          "blocks.md": { format: "blocks", entries: { a: piece("211d0bb8cf4f5b52") } },
          "entries.json": {
            format: "json",
            keep: ["/kept"],
            base: { version: 1 },
            entries: {
              "/kept/a~1b": piece("2215e8ac4e2b871c"),
              "/list/~-c7261463ebd776f4": piece("c7261463ebd776f4", { item: { a: 1 } }),
            },
          },
        },
        parts: { ".bylaw/rules/a.md": { lines: "c76e6790bc" } },
      }),
    });
    project.generate();
    expect(project.outputs()).toEqual({ "blocks.md": "Mine\n", "entries.json": '{ "version": 1, "kept": {} }' });
  });

  test("by a teammate, to a newer format, is refused", () => {
    const project = generated().edit(".bylaw/lock.json", replace('"version": 1', '"version": 2'));
    expect(project.report("generate")).toMatchObject({ status: 1, notices: [{ code: "newer-format" }] });
  });
});
