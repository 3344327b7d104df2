import { chmodSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createProject, settings } from "../support/project.ts";
import { generate } from "./in-process.ts";
import { append, codesOf, expectInLine, modeOf, rule, SOURCE } from "./story.ts";

const STYLE = ".claude/rules/style.md";
const BACKUPS = ".bylaw/local/backups";
const idsOf = (project) => project.report("backup list").backups.map(({ id }) => id);

/** Overwrites a hand edit so many times. The ids come newest first. */
async function withBackups(count) {
  const project = createProject({ ".bylaw/bylaw.yaml": settings(["claude"]), [rule("style")]: "Use tabs.\n" });
  const ids = [];
  while (ids.length < count) {
    project.write({ [STYLE]: `Edit ${ids.length + 1}` });
    ids.unshift((await generate(project, { resolve: () => "keep-incoming" })).backup);
  }
  return { project, ids };
}

describe("backups", () => {
  test("the newest 50 are kept", async () => {
    const { project, ids } = await withBackups(52);
    expect(idsOf(project)).toEqual(ids.slice(0, 50));
    expect(readdirSync(project.at(BACKUPS))).toHaveLength(50);
  });

  test("one without a manifest is never offered, and the next write sweeps it", async () => {
    const { project, ids } = await withBackups(2);
    expect(idsOf(project.remove(`${BACKUPS}/${ids[0]}/manifest.json`))).toEqual([ids[1]]);
    project.edit(rule("style"), append("More.\n")).generate();
    expect(readdirSync(project.at(BACKUPS))).toEqual([ids[1]]);
  });

  test("can be listed, deleted and pruned", async () => {
    const { project, ids } = await withBackups(4);
    expect(project.bylaw("backup").stdout.split("\n")[0]).toBe(`${ids[0]}  before generate  1 file: ${STYLE}`);
    expect(project.report("revert --list").backups).toHaveLength(4);
    expect(project.report("backup prune --keep 0 --dry-run").ids).toEqual(ids);
    expect(codesOf(project.report(`backup delete ${ids[1]} ../..`))).toEqual(["unknown-backup"]);
    project.bylaw(`backup delete ${ids[0]}`);
    project.bylaw("backup prune --keep 2");
    expect(idsOf(project)).toEqual([ids[1], ids[2]]);
  });

  // These bytes stand for every backup of format 1. They must never be changed to make the test pass.
  test("of format 1 can be reverted to", () => {
    const sha256 = "b5c120b316c237a0deab3140267aebedba61947d3ae268d708a53d5be119e9fb";
    const files = [
      { path: "a/file.md", kind: "file", mode: 420, sha256 },
      { path: "link.md", kind: "link", to: "a/file.md" },
      { path: "new.md", kind: "absent" },
    ];
    const manifest = { version: 1, createdAt: "2026-01-01T00:00:00.000Z", reason: "generate", files };
    const project = createProject({
      "new.md": "New",
      [`${BACKUPS}/20260101-000000-000/manifest.json`]: JSON.stringify(manifest),
      [`${BACKUPS}/20260101-000000-000/files/${sha256}`]: "Saved",
    });
    project.bylaw("revert 20260101-000000-000");
    expect(project.outputs()).toEqual({ "a/file.md": "Saved", "link.md": "-> a/file.md" });
  });
});

describe("revert", () => {
  test("goes back to any backup, and can itself be reverted", async () => {
    const { project, ids } = await withBackups(2);
    project.write({ [STYLE]: "Not backed up yet" });
    expect(project.report(`revert ${ids[1]} --dry-run`).changes).toContainEqual({
      action: "update",
      path: STYLE,
      targets: [],
    });
    expect(idsOf(project)).toEqual(ids);

    project.bylaw(`revert ${ids[1]}`);
    expect(project.read(STYLE)).toBe("Edit 1");
    project.bylaw("revert --last");
    expect(project.read(STYLE)).toBe("Not backed up yet");
  });

  test.skipIf(process.platform === "win32")("gives back links, modes and bytes that are not text", () => {
    const project = createProject({ ...SOURCE, ".claude/rules/api.md": Buffer.from([0, 255, 13, 10]) }).link(
      STYLE,
      "api.md",
    );
    chmodSync(project.at(".claude/rules/api.md"), 0o750);
    const before = project.outputs();
    project.generate("--force");
    project.remove(".claude").bylaw("revert --last");
    expect(project.outputs()).toEqual(before);
    expect(modeOf(project, ".claude/rules/api.md")).toBe(0o750);
  });

  test("refuses a damaged backup, an unknown one, and to guess", async () => {
    const { project, ids } = await withBackups(1);
    const [copy] = readdirSync(project.at(`${BACKUPS}/${ids[0]}/files`));
    const before = project.write({ [`${BACKUPS}/${ids[0]}/files/${copy}`]: "Edi" }).tree();
    const refusals = ["revert --last", "revert 1", "revert"].flatMap((command) => codesOf(project.report(command)));
    expect(refusals).toEqual(["invalid-backup", "unknown-backup", "usage"]);
    expect(project.tree()).toEqual(before);
  });
});

describe("clean", () => {
  const MINE = { "AGENTS.md": "Mine.\n", ".mcp.json": '{ "mine": 1 }', ".claude/rules/mine.md": "Mine.\n" };
  async function generated() {
    const project = createProject({ ...SOURCE, ...MINE });
    await generate(project);
    return project;
  }

  test("removes only what Bylaw wrote, even with a broken source, and can be reverted", async () => {
    const project = (await generated()).write({ ".bylaw/bylaw.yaml": "targets: [" });
    const before = project.tree();
    expect(project.bylaw("clean --dry-run").stdout).toContain(`delete    ${STYLE}`);
    expect(project.tree()).toEqual(before);

    project.bylaw("clean");
    expect(project.outputs()).toEqual(MINE);
    expect(project.bylaw("clean").stdout).toBe("There is nothing to remove.\n");
    project.bylaw("revert --last");
    expect(project.tree()).toEqual(before);
  });

  test("leaves an edited output, unless forced", async () => {
    const [careful, forced] = [await generated(), await generated()].map((project) =>
      project.write({ [STYLE]: "Edited" }),
    );
    expect(codesOf(careful.report("clean"))).toEqual(["edited-orphan"]);
    expect(careful.outputs()).toEqual({ ...MINE, [STYLE]: "Edited" });
    forced.bylaw("clean --force");
    expect(forced.outputs()).toEqual(MINE);
  });

  test("--target spares what another agent also reads", async () => {
    const project = await generated();
    const { changes } = project.report("clean --target cursor");
    expect(changes.filter(({ path }) => !path.startsWith(".cursor/"))).toEqual([]);
    expect(project.exists(".cursor")).toBe(false);
    project.generate();
    expectInLine(project);
  });

  test("--all removes the source too, but only when told --yes, and not the backups", async () => {
    const project = await generated();
    const before = project.tree();
    expect(codesOf(project.report("clean --all"))).toEqual(["usage"]);
    project.bylaw("clean --all --yes");
    expect(project.tree()).toEqual(MINE);
    project.bylaw("revert --last");
    expect(project.tree()).toEqual(before);
  });
});

test("clean --all removes a source whose guard is also an output", () => {
  const project = createProject({ ".bylaw/bylaw.yaml": settings(["claude"], "files: { unreadable: [.env] }") });
  project.generate();
  expect(project.report("clean --all --yes")).toMatchObject({ status: 0 });
  expect(project.tree()).toEqual({});
});
