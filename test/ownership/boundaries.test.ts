import { hash } from "node:crypto";
import { renameSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ALL_TARGETS, createProject, openFolder, settings } from "../support/project.ts";
import { codesOf, customAdapter, rule, SOURCE } from "./story.ts";

const NEIGHBOUR = { "keep.txt": "Keep.\n", "keep.json": "{}\n" };
const record = (text) => ({ type: "rules", hash: hash("sha256", text).slice(0, 16), targets: "claude" });
const lockOf = (files) => ({ ".bylaw/lock.json": JSON.stringify({ version: 1, files }) });

function withNeighbour(files = SOURCE) {
  const project = createProject(files);
  return { project, neighbour: openFolder(project.at("../neighbour")).write(NEIGHBOUR) };
}

describe("nothing outside the project is written", () => {
  test.each([
    [".claude", "../neighbour"],
    ["AGENTS.md", "../neighbour/keep.txt"],
    [".mcp.json", "../neighbour/absent.json"],
    [".bylaw/local", "../../neighbour"],
    [".bylaw/lock.json", "../../neighbour/keep.json"],
    [".cursor", ".git"],
    [".cursor", ".bylaw"],
  ])("through a link from %s to %s", (path, destination) => {
    const { project, neighbour } = withNeighbour({ ...SOURCE, ".git/HEAD": "" });
    const before = project.link(path, destination).tree();
    const report = project.report("generate --force");
    expect([report.status, codesOf(report)]).toEqual([1, expect.arrayContaining(["unsafe-path"])]);
    expect([project.tree(), neighbour.tree()]).toEqual([before, NEIGHBOUR]);
  });

  test("when the source names a folder there", () => {
    const source = { ...SOURCE, ".bylaw/bylaw.yaml": settings(["claude"], "outputDirs: { claude: ../neighbour }") };
    const { project, neighbour } = withNeighbour(source);
    expect(project.bylaw("generate --force").status).toBe(1);
    expect(neighbour.tree()).toEqual(NEIGHBOUR);
  });

  test.each(["../neighbour/keep.txt", "a/../../neighbour/keep.txt", ".git/config", ".bylaw/rules/a.md"])(
    "when an adapter asks for %s",
    (path) => {
      const { project, neighbour } = withNeighbour(customAdapter({ kind: "file", path, content: "New" }));
      const { status, stderr } = project.bylaw("generate --trust --force");
      expect([status, stderr]).toEqual([1, expect.stringContaining("outside the project's outputs")]);
      expect(neighbour.tree()).toEqual(NEIGHBOUR);
    },
  );

  test("when the lock names files there, in .git or in the source", () => {
    const inside = { ".git/keep.txt": "Keep.\n", ".bylaw/keep.txt": "Keep.\n" };
    const { project, neighbour } = withNeighbour(inside);
    const paths = ["../neighbour/keep.txt", neighbour.at("keep.txt"), "linked/keep.txt", ...Object.keys(inside)];
    project
      .link("linked", "../neighbour")
      .write(lockOf(Object.fromEntries(paths.map((path) => [path, record("Keep.\n")]))));
    expect(codesOf(project.generate())).toEqual(paths.map(() => "unsafe-path"));
    expect(neighbour.tree()).toEqual(NEIGHBOUR);
    expect(Object.keys(inside).map(project.read)).toEqual(["Keep.\n", "Keep.\n"]);
  });

  test("when a backup names a file there", () => {
    const manifest = { version: 1, files: [{ path: "../neighbour/keep.txt", kind: "absent" }] };
    const { project, neighbour } = withNeighbour({
      ".bylaw/local/backups/20260101-000000-000/manifest.json": JSON.stringify(manifest),
    });
    expect(codesOf(project.report("revert --last"))).toEqual(["unsafe-path"]);
    expect(neighbour.tree()).toEqual(NEIGHBOUR);
  });

  test("when a link in an output's place is replaced", () => {
    const { project, neighbour } = withNeighbour();
    project.link(".claude/rules/style.md", "../../../neighbour/keep.txt");
    expect(project.report("generate").items).toMatchObject([{ path: ".claude/rules/style.md", reason: "link" }]);
    project.generate("--force");
    expect(project.read(".claude/rules/style.md")).toContain("Use tabs.");
    expect(neighbour.tree()).toEqual(NEIGHBOUR);
  });
});

describe("within the project", () => {
  test.each([
    ["a file", { "mine.txt": record("Mine.\n") }],
    ["a base", { "package.json": { format: "json", base: { name: "mine", a: 1 }, entries: { "/b": record("") } } }],
    ["an entry", { "package.json": { format: "json", entries: { "/name": record("mine") } } }],
  ])("%s that only the lock calls Bylaw's is backed up before it goes", (_, files) => {
    const project = createProject({
      "mine.txt": "Mine.\n",
      "package.json": '{ "name": "mine", "a": 1 }',
      ...lockOf(files),
    });
    const before = project.outputs();
    expect(project.generate().changes).toHaveLength(1);
    project.bylaw("revert --last");
    expect(project.outputs()).toEqual(before);
  });

  test.each([
    [".bylaw/lock.json", "../src/data.json"],
    [".bylaw/local", "../src"],
    [".gitignore", "src/data.json"],
  ])("%s may not be a link", (path, destination) => {
    const project = createProject({
      ...SOURCE,
      ".bylaw/bylaw.yaml": settings(ALL_TARGETS, "outputs: ignored"),
      "src/data.json": "{}",
    });
    const before = project.link(path, destination).tree();
    expect(codesOf(project.report("generate"))).toEqual(["unsafe-path"]);
    expect(project.tree()).toEqual(before);
  });

  test("a linked shared file stays linked, and a folder may move behind a link", () => {
    const project = createProject({ ...SOURCE, "docs/agents.md": "Mine.\n" }).link("AGENTS.md", "docs/agents.md");
    project.generate();
    renameSync(project.at(".claude"), project.at("docs/claude"));
    project
      .link(".claude", "docs/claude")
      .write({ [rule("style")]: "Use spaces.\n", [rule("api")]: undefined })
      .generate();
    expect(project.tree()).toMatchObject({
      "AGENTS.md": "-> docs/agents.md",
      "docs/agents.md": expect.stringMatching(/^Mine.*Use spaces/s),
      "docs/claude/rules/style.md": expect.stringContaining("Use spaces."),
    });
    expect(project.exists("docs/claude/rules/api.md")).toBe(false);
  });
});
