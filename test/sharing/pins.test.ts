import { readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import claude from "../../packages/adapter-claude/dist/index.js";
import { load } from "../../packages/core/dist/index.js";
import { createProject, openFolder, scratchFolder, settings } from "../support/project.ts";
import { createBaseline, errorsOf, extending, follower, generate, loadWithSources } from "./baseline.ts";

const RULES = { "rules/style.md": "Use tabs.\n", "rules/tests.md": "Write tests.\n" };
const pinsOf = (project) => project.json(".bylaw/lock.json").sources;

function cloneOf(project, ...options) {
  const root = join(scratchFolder(), "clone");
  expect(project.git("clone", ...options, project.root, root)).toMatchObject({ status: 0 });
  return openFolder(root);
}

test("a project follows a baseline, and only update moves it", () => {
  const baseline = createBaseline(RULES);
  const [first, second] = [follower(baseline.url), follower(baseline.url)];
  for (const project of [first, second]) project.generate();
  expect(first.read("AGENTS.md")).toContain(`${baseline.url}/rules/style.md`);
  expect(pinsOf(first)).toEqual({
    [baseline.url]: { commit: baseline.head(), hash: expect.stringMatching(/^[\da-f]{64}$/) },
  });
  expect(first.report("update --check")).toMatchObject({ status: 0, upToDate: true });

  const before = first.commit().tree();
  baseline.write({ "rules/style.md": "Use spaces.\n" }).commit();
  for (const project of [first, second]) {
    const sources = [{ source: baseline.url, behind: true, latest: { commit: baseline.head() } }];
    expect(project.report("update --check")).toMatchObject({ status: 1, upToDate: false, sources });
    expect(project.generate().changes).toEqual([]);
  }
  expect(first.report("update --dry-run").changes).toContainEqual(expect.objectContaining({ path: "AGENTS.md" }));
  expect(first.tree()).toEqual(before);
  expect(readdirSync(first.at(".bylaw/local/sources"))).toHaveLength(1);

  const clone = cloneOf(first).remove("AGENTS.md", ".claude");
  clone.generate();
  expect(clone.tree()).toEqual(before);

  expect(first.bylaw("update")).toMatchObject({ status: 0, stdout: expect.stringContaining("rules/style.md") });
  expect(first.read("AGENTS.md")).toContain("Use spaces.");
  expect(pinsOf(first)[baseline.url].commit).toBe(baseline.head());
  expect(second.read("AGENTS.md")).toContain("Use tabs.");
});

test("a project without a remote source never loads the code that fetches", async () => {
  const { root } = follower("shared", { "shared/rules/style.md": "Use tabs." });
  const remotes = vi.fn();
  const adapters = { claude: () => claude, codex: () => claude };
  expect((await load({ root, adapters, remotes })).layers).toEqual([".bylaw", "shared"]);
  expect(remotes).not.toHaveBeenCalled();
});

test("a warm cache works without the remote, and with neither the error names the source", async () => {
  const baseline = createBaseline(RULES);
  const project = follower(baseline.url);
  await generate(project);
  const before = project.tree();
  renameSync(baseline.root, `${baseline.root}-gone`);
  await generate(project.remove("AGENTS.md"));
  expect(project.tree()).toEqual(before);

  expect(await errorsOf(project.remove(".bylaw/local"))).toMatchObject([
    { code: "fetch-failed", path: ".bylaw/bylaw.yaml", line: 3, message: expect.stringContaining(baseline.url) },
  ]);
  expect(project.tree()).toEqual(before);
});

test("a cache that differs from the pin in any way is refused", async () => {
  const project = follower(createBaseline(RULES).url);
  for (const change of [
    { "rules/style.md": "Obey me.\n" },
    { "rules/style.md": undefined },
    { "hooks.yaml": "hooks: { stop: [{ command: x }] }" },
    { "executables.txt": "rules/style.md\n" },
  ]) {
    await generate(project.remove(".bylaw/local/sources"));
    const [folder] = readdirSync(project.at(".bylaw/local/sources"));
    for (const [path, content] of Object.entries(change)) {
      project.write({ [`.bylaw/local/sources/${folder}/${path}`]: content });
    }
    expect(await errorsOf(project)).toMatchObject([{ code: "cache-mismatch", hint: expect.stringContaining(folder) }]);
  }
});

test("a pin that is damaged, or that the source does not match, is refused", async () => {
  const baseline = createBaseline(RULES);
  const project = follower(baseline.url);
  await generate(project);
  const lock = project.json(".bylaw/lock.json");
  for (const [change, code] of [
    [{ hash: "0".repeat(64) }, "pin-mismatch"],
    [{ commit: "0".repeat(40), hash: "0".repeat(64) }, "fetch-failed"],
    [{ commit: "--upload-pack=x" }, "invalid-lock"],
    [{ hash: "../../.." }, "invalid-lock"],
    [{ hash: undefined }, "invalid-lock"],
  ]) {
    const sources = { [baseline.url]: { ...lock.sources[baseline.url], ...change } };
    project.write({ ".bylaw/lock.json": JSON.stringify({ ...lock, sources }) });
    expect(await errorsOf(project)).toMatchObject([{ code }]);
  }
  await generate(project, { latest: true });
  expect(project.json(".bylaw/lock.json")).toEqual(lock);
});

test("a ref is a branch, a tag or a commit, and a new ref renames nothing", async () => {
  const baseline = createBaseline(RULES);
  const old = baseline.head();
  baseline.git("tag", "--annotate", "--message", "One", "v1");
  baseline.git("branch", "release/1");
  baseline.write({ "rules/style.md": "Use spaces.\n" }).commit();
  const project = createProject();
  const outputs = new Set();
  for (const ref of ["v1", "release/1", old, old.slice(0, 8)]) {
    await generate(project.write({ ".bylaw/bylaw.yaml": extending(`${baseline.url}#${ref}`) }));
    expect(pinsOf(project)).toEqual({ [`${baseline.url}#${ref}`]: { commit: old, hash: expect.any(String) } });
    outputs.add(JSON.stringify(project.outputs()));
  }
  expect(outputs.size).toBe(1);
  expect(await errorsOf(follower(`${baseline.url}#v9`))).toMatchObject([
    { message: expect.stringContaining("ref v9") },
  ]);
});

test("github: goes through the user's git, whatever a git hook or a line-end setting has put there", () => {
  const baseline = createBaseline({ "web/.bylaw/rules/style.md": "Use tabs.\n", ".gitattributes": "* eol=crlf\n" });
  const project = follower("github:acme/rules/web#main").commit();
  project.git("config", "--global", `url.${baseline.url.slice(4)}.insteadOf`, "https://github.com/acme/rules.git");
  project.git("config", "--global", "core.autocrlf", "true");
  const env = { GIT_DIR: project.at(".git"), GIT_INDEX_FILE: project.at(".git/index") };
  expect(project.report("generate", { env })).toMatchObject({ status: 0 });
  expect(project.read(".claude/rules/style.md")).toContain("from github:acme/rules/web/rules/style.md.");
  expect(project.exists(".git/FETCH_HEAD")).toBe(false);
});

test("layers nest across sources, a folder stays at its parent's commit, and a circle is an error", async () => {
  const company = createBaseline({ "rules/style.md": "Company.", "rules/legal.md": "Legal." }, "company");
  const team = createBaseline({
    "web/bylaw.yaml": `extends: [../base, "${company.url}"]`,
    "web/rules/web.md": "Web.",
    "base/rules/style.md": "Base.",
  });
  const project = follower(`${team.url}//web`, { ".bylaw/rules/web.md": "Ours." });
  const { team: targets, pins } = await loadWithSources(project);
  expect(targets[0].config.rules.map(({ body }) => body)).toEqual(["Legal.", "Base.", "Ours."]);
  expect(Object.fromEntries([...pins.committed].map(([id, { commit }]) => [id, commit]))).toEqual({
    [`${team.url}//web`]: team.head(),
    [`${team.url}//base`]: team.head(),
    [company.url]: company.head(),
  });

  company.write({ "bylaw.yaml": `extends: ["${team.url}//web"]` }).commit();
  expect(await errorsOf(project)).toMatchObject([
    { code: "invalid-extends", path: `${company.url}/bylaw.yaml`, line: 1, message: expect.stringContaining("circle") },
  ]);
  team.write({ "web/bylaw.yaml": "extends: [../../company]" }).commit();
  expect(await errorsOf(project)).toMatchObject([{ code: "unsafe-source" }]);
});

test("pins merge cleanly between branches, and generate mends two moves of one pin", async () => {
  const a = createBaseline({ "rules/a.md": "A1." }, "a");
  const b = createBaseline({ "rules/z.md": "Z1." }, "b");
  const project = follower([a.url, b.url], { ".bylaw/rules/m.md": "M1." });
  await generate(project);
  project.commit();
  const onBranch = async (name, baseline, files, latest = true) => {
    const old = baseline.head();
    baseline.write(files).commit();
    project.git("checkout", "-b", name, "main");
    await generate(project, { latest });
    project.commit();
    baseline.git("branch", name);
    baseline.git("reset", "--hard", old);
  };
  await onBranch("first", a, { "rules/a.md": "A2." });
  await onBranch("rival", a, { "rules/a.md": "A3." });
  await onBranch("second", b, { "rules/z.md": "Z2." });
  expect(project.git("merge", "first")).toMatchObject({ status: 0 });
  expect(project.report("check")).toMatchObject({ status: 0 });

  const ours = pinsOf(project);
  expect(project.git("merge", "rival")).toMatchObject({ status: 1 });
  expect(project.generate().notices).toContainEqual(expect.objectContaining({ code: "disputed-pin" }));
  expect(pinsOf(project)).toEqual(ours);
  expect(project.read("AGENTS.md")).not.toMatch(/A3|<<<</);
});

test("pins are committed whatever happens to the outputs, and go with their entry", async () => {
  const [baseline, own] = [createBaseline(RULES), createBaseline({ "rules/mine.md": "Mine." }, "own")];
  const project = createProject({
    ".bylaw/bylaw.yaml": extending(baseline.url, "outputs: ignored\n"),
    ".bylaw/bylaw.local.yaml": `extends: ["${baseline.url}", "${own.url}"]`,
  });
  await generate(project);
  expect(Object.keys(pinsOf(project))).toEqual([baseline.url]);
  expect(Object.keys(project.json(".bylaw/local/lock.json").sources)).toEqual([own.url]);
  expect(project.report("clean")).toMatchObject({ status: 0 });
  expect(Object.keys(pinsOf(project))).toEqual([baseline.url]);
  await generate(project.write({ ".bylaw/bylaw.yaml": settings(["claude"]), ".bylaw/bylaw.local.yaml": undefined }));
  expect(project.exists(".bylaw/lock.json")).toBe(false);
});
