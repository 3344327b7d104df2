import { describe, expect, test } from "vitest";
import { ALL_TARGETS, createProject, markdown, openFolder, settings } from "../support/project.ts";
import { generate } from "./in-process.ts";
import {
  append,
  codesOf,
  expectInLine,
  git,
  hooks,
  labelsOf,
  replace,
  rule,
  SOURCE,
  scoped,
  servers,
} from "./story.ts";

const LOCK = ".bylaw/lock.json";
const IGNORED = { ".bylaw/bylaw.yaml": settings(ALL_TARGETS, "outputs: ignored\n") };
const COMMITTED = { ".bylaw/bylaw.yaml": settings() };
const CHANGES = {
  [rule("style")]: "Use spaces.\n",
  [rule("api")]: undefined,
  [rule("web")]: scoped("Escape output."),
  ".bylaw/skills/ship/notes.txt": "Three\n",
  ".bylaw/mcp.yaml": servers({ db: "db-2" }),
  ".bylaw/hooks.yaml": hooks("npm test"),
};

/** Edits the source, generates and commits. */
function change(project, files) {
  project.write(files).generate();
  return project.commit();
}

function clone(origin, options = "") {
  git(origin, `clone ${options}. ../clone`);
  return openFolder(origin.at("../clone"));
}

const uncommitted = (project) => git(project, "status --porcelain");

describe.each([
  ["committed", COMMITTED],
  ["ignored", IGNORED],
])("with outputs %s", (_, mode) => {
  const start = () => change(createProject(), { ...SOURCE, ...mode });

  test("a fresh clone can change the source at once", () => {
    const origin = start();
    const copy = clone(origin);
    expect(change(copy, CHANGES).tree()).toEqual(change(origin, CHANGES).tree());
  });

  test("a pull leaves nothing to decide or commit", () => {
    const origin = start();
    const copy = clone(origin);
    copy.generate();
    change(origin, CHANGES);
    git(copy, "pull");
    expect(copy.generate().backup).toBeUndefined();
    expect(uncommitted(copy)).toBe("");
    expect(copy.tree()).toEqual(origin.tree());
  });

  test("nor does a branch switch, or a stash", () => {
    const project = start();
    const onMain = project.tree();
    git(project, "switch -c other");
    const onOther = change(project, CHANGES).tree();
    git(project, "switch main");
    project.generate();
    expect(project.tree()).toEqual(onMain);

    project.write(CHANGES).generate();
    git(project, "stash --include-untracked");
    project.generate();
    expect(project.tree()).toEqual(onMain);
    git(project, "stash pop");
    project.generate();
    expect(project.tree()).toEqual(onOther);
  });

  test("nor does a rebase", () => {
    const project = start();
    git(project, "branch other");
    change(project, { [rule("style")]: "Use spaces.\n" });
    git(project, "switch other");
    change(project, { [rule("web")]: scoped("Escape output.") });
    git(project, "rebase main");
    project.generate();
    expect(uncommitted(project)).toBe("");
    expect(project.read("AGENTS.md")).toContain("Use spaces.");
  });

  test("core.autocrlf changes nothing that git stores", () => {
    const origin = start();
    const copy = clone(origin, "--config core.autocrlf=true ");
    expect(copy.read(rule("style"))).toContain("\r\n");
    copy.generate();
    expect(uncommitted(copy)).toBe("");
    const [ours, theirs] = [copy, origin].map((project) => git(change(project, CHANGES), "rev-parse HEAD^{tree}"));
    expect(ours).toBe(theirs);
  });
});

test("putting the source and the lock back, but not the outputs, is no conflict", () => {
  const project = change(createProject(), SOURCE);
  const { [rule("web")]: _, ...edits } = CHANGES;
  project.write({ ...edits, [rule("api")]: markdown("globs: lib/**", "New.") }).generate();
  git(project, "restore .bylaw");
  project.generate();
  expect(uncommitted(project)).toBe("");
});

test("a teammate's committed edit of an output is a conflict", () => {
  const origin = change(createProject(), SOURCE).edit("AGENTS.md", replace("tabs", "my tabs")).commit();
  expect(labelsOf(clone(origin).report("generate"))).toEqual(["AGENTS.md (.bylaw/rules/style.md)"]);
});

describe("two branches", () => {
  const forCodex = (body) => markdown("targets: [codex]", body);
  const described = (topic) => markdown(`description: ${topic}\nglobs: src/**`, topic);
  const BASE = {
    ...SOURCE,
    ...Object.fromEntries(
      ["b", "d"].flatMap((name) => [
        [rule(`always-${name}`), `Always ${name}.\n`],
        [rule(`codex-${name}`), forCodex(`Codex ${name}.`)],
        [rule(`scoped-${name}`), described(`Scoped ${name}`)],
      ]),
    ),
  };
  const versionOf = (name, text) => ({
    [rule(`always-${name}`)]: text && `Always ${text}.\n`,
    [rule(`codex-${name}`)]: text && forCodex(`Codex ${text}.`),
    [rule(`scoped-${name}`)]: text && described(`Scoped ${text}`),
  });

  async function prepare(files, project = createProject()) {
    await generate(project.write(files));
    return project.commit();
  }

  async function merge(ours, theirs, base = {}) {
    const project = await prepare({ ...BASE, ...base });
    git(project, "switch -c other");
    await prepare(theirs, project);
    git(project, "switch main");
    await prepare(ours, project);
    project.git("merge", "other");
    return { project, unmerged: git(project, "diff --name-only --diff-filter=U").split("\n").filter(Boolean) };
  }

  test.each([
    ["change neighbouring rules", versionOf("b", "one"), versionOf("d", "two")],
    ["add rules", versionOf("a", "one"), versionOf("c", "two")],
    [
      "change rules, and a subagent",
      versionOf("b", "one"),
      { ".bylaw/agents/reviewer.md": markdown("description: Reviews", "New.") },
    ],
  ])("that %s merge cleanly, lock included", async (_, ours, theirs) => {
    const { project, unmerged } = await merge(ours, theirs);
    expect(unmerged).toEqual([]);
    expectInLine(project);
    project.remove(".bylaw/local").write(versionOf("d", "three")).generate();
  });

  // Codex's rules are the paragraphs of one string, with no line of their own between them. The lock no longer
  // knows the lines of a removed rule, so those need a decision.
  test.each([
    ["add", versionOf("c", "one"), 0],
    ["remove", versionOf("b", undefined), 2],
  ])("that %s a rule, and change the next, stop only in Codex's files", async (_, ours, status) => {
    const { project, unmerged } = await merge(ours, versionOf("d", "two"));
    expect(unmerged).toEqual([".codex/agents/reviewer.toml", ".codex/config.toml"]);
    expect(project.bylaw("generate").status).toBe(status);
    project.generate("--force");
    expect(project.tree()).toEqual((await prepare({ ...BASE, ...ours, ...versionOf("d", "two") })).tree());
  });

  test.each([
    [COMMITTED, LOCK],
    [IGNORED, ".gitignore"],
  ])("that add rules at one place are mended by generate", async (mode, file) => {
    const [ours, theirs] = [versionOf("c1", "one"), versionOf("c2", "two")];
    const { project, unmerged } = await merge(ours, theirs, mode);
    expect(unmerged).toContain(file);
    project.generate();
    expect(project.tree()).toEqual((await prepare({ ...BASE, ...mode, ...ours, ...theirs })).tree());
  });

  test("that change one rule need only the source resolved", async () => {
    const { project, unmerged } = await merge(versionOf("b", "one"), versionOf("b", "two"));
    expect(unmerged).toEqual(expect.arrayContaining([LOCK, "AGENTS.md", ".codex/config.toml"]));
    project.remove(".bylaw/local").write(versionOf("b", "both")).generate();
    expect(project.tree()).toEqual((await prepare({ ...BASE, ...versionOf("b", "both") })).tree());
  });

  test("keep both sides of a person's own conflict", () => {
    const project = change(createProject(), { ...SOURCE, "AGENTS.md": "Title\n" });
    const markers = "<<<<<<< HEAD\nOurs\n=======\nTheirs\n>>>>>>> other\n";
    project.edit("AGENTS.md", replace("Title\n", markers)).edit(rule("style"), append("More.\n"));
    expect(codesOf(project.generate())).toContain("unmerged");
    expect(project.read("AGENTS.md")).toMatch(new RegExp(`^${markers}.*More`, "s"));
  });
});

test("a lock that is not JSON is an error, and deleting it is a cure", () => {
  const project = change(createProject(), SOURCE).write({ [LOCK]: "{" });
  expect(codesOf(project.report("generate"))).toEqual(["invalid-lock"]);
  project.remove(LOCK).generate();
  expect(uncommitted(project)).toBe("");
});

describe("ignored outputs", () => {
  const tracked = (project) =>
    git(project, "ls-files")
      .split("\n")
      .filter((path) => path && !(path in SOURCE));
  const start = (more = {}) => change(createProject(), { ...SOURCE, ...IGNORED, ...more });

  test("leave git the source, and the shared files that people write in", () => {
    const project = start({ ".gitignore": "dist\n", ".claude/rules/mine.md": "Mine.\n" });
    expect(tracked(project)).toEqual([".bylaw/.gitignore", ".bylaw/bylaw.yaml", ".claude/rules/mine.md", ".gitignore"]);
    expect(project.read(".gitignore")).toMatch(/^dist\n\n# bylaw:begin/);

    change(project.edit("AGENTS.md", append("\nMine.\n")), {});
    expect(tracked(project)).toContain("AGENTS.md");
    expect(Object.keys(project.json(LOCK).files)).toEqual(["AGENTS.md"]);
  });

  test("a line added to the block is a conflict", () => {
    const project = start().edit(".gitignore", replace("/AGENTS.md\n", "/AGENTS.md\n/.claude/settings.local.json\n"));
    expect(labelsOf(project.report("generate"))).toEqual([".gitignore (.bylaw/bylaw.yaml)"]);
  });

  test("a line that only looks like an output is backed up", () => {
    const project = start().edit(".gitignore", replace("/AGENTS.md\n", "/AGENTS.md\n/.claude/rules/mine.md\n"));
    expect(project.generate().backup).toBeDefined();
  });

  test("stay ignored when a part of them is cleaned", () => {
    const project = start();
    expect(project.bylaw("clean --target cursor").status).toBe(0);
    expect(uncommitted(project)).toBe("");
  });

  test("the mode can be switched either way, even in a fresh clone", () => {
    const origin = change(createProject(), { ...SOURCE, ".gitignore": "dist\n" });
    const committed = origin.tree();
    expect(origin.write(IGNORED).generate().changes).toMatchObject([{ path: ".gitignore" }]);
    expect(origin.exists(LOCK)).toBe(false);
    git(origin, "rm -r --cached .");

    for (const project of [clone(origin.commit()), origin]) {
      project.write(COMMITTED).generate();
      expect(project.tree()).toEqual(committed);
      expect(project.exists(".bylaw/local/lock.json")).toBe(false);
    }
  });
});
