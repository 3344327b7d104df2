import { chmodSync, statSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { apply, planUpdate, readCollection } from "../../packages/core/dist/index.js";
import { createProject, markdown, openFolder, settings } from "../support/project.ts";
import { install } from "./catalog.ts";

const RULE = ".bylaw/rules/style.md";
const rule = (version, lines, managedBy = "bylaw") =>
  markdown(`version: ${version}\nmanagedBy: ${managedBy}`, [...lines].join("\n"));

/** A project with a copy of all that a folder beside it has. */
async function following(files) {
  const project = createProject();
  const upstream = openFolder(project.at("../upstream")).write(files);
  const collection = () => readCollection(upstream.root, "upstream");
  await install(project, () => true, collection());
  async function update(resolution) {
    const plan = await planUpdate(project.root, { collections: [collection()], resolve: () => resolution });
    if (plan.conflicts.length === 0) await apply(plan);
    return plan;
  }
  return { project, upstream, update };
}

describe("from an older catalog, in a fresh clone", () => {
  /** The catalog's Go rule, as if an earlier version had had another last line. */
  async function cloneWith(edit) {
    const current = (await install(createProject(), ({ name }) => name === "go")).read(".bylaw/rules/go.md");
    const older = current.replace(/version: \d+/, "version: 0").replace(/.*\n$/, "- Old advice.\n");
    const project = createProject({ "../old/rules/go.md": older });
    await install(project, () => true, readCollection(project.at("../old"), "catalog"));
    project.edit(".bylaw/rules/go.md", edit).commit().git("clone", "--config", "core.autocrlf=true", ".", "../clone");
    const clone = openFolder(project.at("../clone"));
    return { clone, current, read: () => clone.read(".bylaw/rules/go.md").replaceAll("\r\n", "\n") };
  }

  test("an unedited template is replaced", async () => {
    const { clone, current, read } = await cloneWith((text) => text);

    expect(clone.report("update")).toMatchObject({ status: 0, items: [{ action: "replace", name: "go" }] });

    expect(read()).toBe(current);
    expect(clone.report("update").changes).toEqual([]);
  });

  test("an edited one is merged, after a backup", async () => {
    const edit = (text) => text.replace("# Go\n", "# Go at Acme\n");
    const { clone, current, read } = await cloneWith(edit);

    expect(clone.report("update")).toMatchObject({
      status: 0,
      items: [{ action: "merge" }],
      backup: expect.any(String),
    });

    expect(read()).toBe(edit(current));
  });

  test("an overlap is a conflict, and nothing is written until it is settled", async () => {
    const { clone, current, read } = await cloneWith((text) => text.replace("Old advice", "Our advice"));
    const before = clone.tree();

    const { status, stdout } = clone.bylaw("update");

    expect(status).toBe(2);
    const path = ".bylaw/rules/go.md";
    const items = [{ path, label: path, reason: "edited", currentContent: read(), incomingContent: current }];
    expect(JSON.parse(stdout)).toEqual({ type: "conflicts", items });
    expect(clone.tree()).toEqual(before);

    expect(clone.bylaw("update --on-conflict keep-current").status).toBe(0);
    expect(read()).toContain("Our advice");
    expect(clone.report("update")).toMatchObject({ status: 0, changes: [] });
  });
});

test.each([
  ["keep-current", "XbYdZ"],
  ["keep-incoming", "XbWdZ"],
])("%s decides only the lines that overlap", async (resolution, lines) => {
  const { project, upstream, update } = await following({ "rules/style.md": rule(1, "abcde") });
  project.write({ [RULE]: rule(1, "XbYde") });
  upstream.write({ "rules/style.md": rule(2, "abWdZ") });

  await update(resolution);

  expect(project.read(RULE)).toBe(rule(2, lines));
});

test.each([
  ["managedBy: user", rule(1, "abc", "user")],
  ["no key", markdown("version: 1", "a\nb\nc")],
  ["the key in its body only", "a\nmanagedBy: bylaw\n"],
])("a file with %s is never touched", async (_, text) => {
  const { project, upstream, update } = await following({ "rules/style.md": rule(1, "abc") });
  project.write({ [RULE]: text });
  upstream.write({ "rules/style.md": rule(2, "abZ") });

  expect(await update("keep-incoming")).toMatchObject({ changes: [], records: [], notices: [] });
});

test.each([
  ["a byte order mark and CRLF", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
])("a copy saved with %s is merged, and stays so", async (_, save) => {
  const { project, upstream, update } = await following({ "rules/style.md": rule(1, "abc") });
  project.write({ [RULE]: save(rule(1, "ébc").trimEnd()) });
  upstream.write({ "rules/style.md": rule(2, "abZ") });

  await update();

  expect(project.tree()[RULE]).toBe(save(rule(2, "ébZ")).toString("latin1"));
});

test("a version that the user raised is no conflict, and rises again", async () => {
  const { project, upstream, update } = await following({ "rules/style.md": rule(1, "abc") });
  project.write({ [RULE]: rule(3, "Xbc") });
  upstream.write({ "rules/style.md": rule(2, "abZ") });

  await update();

  expect(project.read(RULE)).toBe(rule(4, "XbZ"));
});

test("an older template never replaces a newer copy", async () => {
  const { upstream, update } = await following({ "rules/style.md": rule(2, "abZ") });
  upstream.write({ "rules/style.md": rule(1, "abc") });

  expect(await update()).toMatchObject({ changes: [], records: [], notices: [{ code: "older-template" }] });
});

test.each([
  ["missing", undefined],
  ["damaged", "<<<<<<< HEAD\n"],
  ["aimed at another file", JSON.stringify({ from: "catalog", template: "go", files: { "bylaw.yaml": settings() } })],
])("with a receipt that is %s, a difference is a conflict rather than a guess", async (_, receipt) => {
  const project = createProject({ ".bylaw/rules/go.md": rule(0, "abc"), ".bylaw/installed/rules/go.json": receipt });

  expect(project.report("update")).toMatchObject({ status: 2, items: [{ path: ".bylaw/rules/go.md" }] });
});

test("a skill's files come, go and change, unless a person has been at them", async () => {
  const skill = (version) => markdown(`description: Ships\nversion: ${version}`, "Ship.");
  const inSkill = (files) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`skills/ship/${path}`, text]));
  const first = {
    "SKILL.md": skill(1),
    "logo.png": "\0one",
    "gone.md": "a\n",
    "edited.md": "a\n",
    "deleted.md": "a\n",
  };
  const { project, upstream, update } = await following(inSkill(first));
  project.write({ ".bylaw/skills/ship/edited.md": "mine\n", ".bylaw/skills/ship/deleted.md": undefined });
  upstream
    .remove("skills")
    .write(inSkill({ "SKILL.md": skill(2), "logo.png": "\0two", "deleted.md": "b\n", "run.sh": "true\n" }));
  chmodSync(upstream.at("skills/ship/run.sh"), 0o755);

  await update();

  const files = Object.entries(project.tree(".bylaw/skills/ship")).map(([path, text]) => [
    path.split("/").at(-1),
    text,
  ]);
  const kept = { "logo.png": "\0two", "edited.md": "mine\n", "run.sh": "true\n" };
  expect(Object.fromEntries(files)).toEqual({ "SKILL.md": expect.stringContaining("version: 2"), ...kept });
  expect(statSync(project.at(".bylaw/skills/ship/run.sh")).mode & 0o100).toBe(
    statSync(upstream.at("skills/ship/run.sh")).mode & 0o100,
  );
});

test("no line that a person wrote is lost without a conflict", async () => {
  const base = [..."abcdefgh"];
  const edits = (mark) =>
    fc
      .array(fc.constantFrom(...Array(6).fill("keep"), "change", "drop", "add"), { minLength: 8, maxLength: 8 })
      .map((actions) =>
        base.flatMap((it, at) => ({ keep: it, change: mark + it, drop: [], add: [it, mark + it] })[actions[at]]),
      );
  const { project, upstream, update } = await following({ "rules/style.md": rule(1, base) });
  const installed = project.tree(".bylaw");

  const property = fc.asyncProperty(edits("mine-"), edits("theirs-"), async (mine, theirs) => {
    project.write({ ...installed, [RULE]: rule(1, mine) });
    upstream.write({ "rules/style.md": rule(2, theirs) });
    const { conflicts } = await update();
    if (conflicts.length > 0) return void expect(project.read(RULE)).toBe(rule(1, mine));
    const expected = [...mine, ...theirs].filter(
      (line) => line.includes("-") || (mine.includes(line) && theirs.includes(line)),
    );
    expect(new Set(project.read(RULE).split("---\n")[2].match(/.+/g))).toEqual(new Set(expected));
  });
  await fc.assert(property, { seed: 6, numRuns: 60 });
});

test("a preset that changes brings its news, but not what a person took out or changed", async () => {
  const project = createProject();
  const upstream = openFolder(project.at("../acme")).write({
    "bylaw.yaml":
      "targets: [other]\nflags: { autoCommit: false, securityScan: true }\nfiles: { readonly: [a, b, c] }\n",
    "rules/unwanted.md": "Unwanted.\n",
    "rules/retired.md": "Retired.\n",
  });
  const preset = () => readCollection(upstream.root, "acme");
  await apply(await planUpdate(project.root, { preset: preset() }));
  const own = "flags: { securityScan: false }\nfiles: { readonly: [b, c, mine] }\n";
  project.write({ ".bylaw/bylaw.yaml": settings(["claude"], own) }).remove(".bylaw/rules/unwanted.md");
  upstream.remove("rules/retired.md").write({
    "bylaw.yaml":
      "flags: { autoCommit: false, securityScan: true, requireTests: true }\nfiles: { readonly: [a, b, d] }\n",
    "rules/new.md": "New.\n",
  });

  await apply(await planUpdate(project.root, { presets: [preset()] }));

  expect(Object.keys(project.tree(".bylaw/rules"))).toEqual([".bylaw/rules/new.md"]);
  expect(parse(project.read(".bylaw/bylaw.yaml"))).toEqual({
    version: 1,
    targets: ["claude"],
    flags: { securityScan: false, requireTests: true },
    files: { readonly: ["b", "mine", "d"] },
  });
});
