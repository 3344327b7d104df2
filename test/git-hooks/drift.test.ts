import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { createRepository, hookSettings } from "./repository.ts";

const [RULE, OUTPUT] = [".bylaw/rules/a.md", ".claude/rules/a.md"];

/** Each run may remember its verdict, so every step below also shows that a stale one is not used. */
function generated(files = {}, flags = "") {
  const repository = createRepository({ ...hookSettings(), [RULE]: "One.\n", ...files });
  repository.generate(flags);
  const drift = async (options) =>
    (await repository.findings("pre-commit", { build: "1", ...options })).map((finding) =>
      finding.replace(/:\d+$/, ""),
    );
  return Object.assign(repository.stage(), { drift });
}

test("the index is judged, whatever the working copy holds", async () => {
  const repository = generated();
  expect(await repository.write({ [RULE]: "---\nbroken", [OUTPUT]: undefined }).drift()).toEqual([]);
  repository.git("checkout", "--", OUTPUT);

  repository.write({ [RULE]: "Two.\n" }).generate();
  repository.git("add", RULE);
  expect(await repository.drift()).toEqual([`drift ${OUTPUT}`, "drift .bylaw/lock.json"]);
  expect(await repository.stage().drift()).toEqual([]);

  repository.git("rm", "--cached", OUTPUT);
  expect(await repository.drift()).toEqual([`drift ${OUTPUT}`]);
  repository.edit(OUTPUT, (text) => text.replace("Two", "Three")).stage();
  const line = repository.read(OUTPUT).split("\n").indexOf("Three.") + 1;
  expect(await repository.findings()).toEqual([`drift ${OUTPUT}:${line}`]);
  expect(await repository.stage({ [RULE]: markdown("glob: a", "b") }).findings()).toEqual([`unknown-key ${RULE}:2`]);
});

test("a verdict is remembered until its input or the build changes", async () => {
  const repository = generated();
  await repository.drift();
  // With no adapter, only a remembered verdict can pass.
  expect(await repository.stage({ "a.js": "" }).drift({ adapters: {} })).toEqual([]);
  expect(await repository.drift({ adapters: {}, build: "2" })).toEqual(["unknown-target .bylaw/bylaw.yaml"]);
});

test("layers, links and workspaces are read as generate reads them", async () => {
  const repository = createRepository({
    ...hookSettings("extends: [team, node_modules/rules, ../outside]\nworkspaces: [packages/*]"),
    ".gitignore": "node_modules\n",
    "team/rules/b.md": "B.\n",
    "node_modules/rules/rules/c.md": "C.\n",
    "../outside/rules/d.md": "D.\n",
    "docs/e.md": "E.\n",
    "packages/a/package.json": "{}",
  }).link(".bylaw/rules/e.md", "../../docs/e.md");
  repository.generate("--trust");
  const drift = async () => (await repository.stage().findings("pre-commit", { trusted: true, build: "1" })).join();
  for (const path of ["team/rules/b.md", "node_modules/rules/rules/c.md", "../outside/rules/d.md", "docs/e.md"]) {
    expect(await drift()).toBe("");
    repository.edit(path, (text) => `More. ${text}`);
    expect(await drift()).toContain(`.claude/rules/${path.slice(-4)}`);
    repository.edit(path, (text) => text.slice(6));
  }
});

test("ignored outputs need not be staged", async () => {
  const repository = generated(hookSettings("outputs: ignored"));
  expect(await repository.stage({ [RULE]: "Two.\n" }).drift()).toEqual([]);
  expect(await repository.stage({ [RULE]: markdown("glob: a", "b") }).drift()).toEqual([`unknown-key ${RULE}`]);
});

test("a skill needs a valid header and the files that it links to, when a commit touches it", async () => {
  const body =
    "[a](refs/a%20b.md#top) [b](refs/gone.md) [c](https://example.com/x.md) [d](url) `[e](no.md)` [f](src/a.js)\n```\n[g](no.md)\n```";
  const repository = generated({
    ".bylaw/skills/s/SKILL.md": markdown("name: other\ndescription: d", body),
    ".bylaw/skills/s/refs/a b.md": "",
    "src/a.js": "",
  });
  expect(await repository.findings()).toEqual(["drift .bylaw/skills/s/SKILL.md:2", "drift .bylaw/skills/s/SKILL.md:6"]);
  expect(await repository.commit().stage({ "b.js": "" }).drift()).toEqual([]);
});
