import { createHash, generateKeyPairSync } from "node:crypto";
import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runStage } from "../../packages/hooks/dist/index.js";
import { markdown, REPOSITORY } from "../support/project.ts";
import { createRepository, hookSettings, TOKEN } from "./repository.ts";

const withChecks = (checks, files) =>
  createRepository({ ...hookSettings(`gitHooks: { checks: { drift: false, ${checks} } }`), ...files }).stage();
const noise = (length) =>
  createHash("shake256", { outputLength: 200 })
    .update(`${length}`)
    .digest("base64")
    .replace(/\W/g, "")
    .slice(0, length);
const CONFLICT = [`${"<".repeat(7)} HEAD`, "a", "=".repeat(7), "b", `${">".repeat(7)} other\n`].join("\n");

test("secrets finds each format wherever it is, and never repeats it", async () => {
  const pem = generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" });
  const keys = [
    `AKIA${noise(16).toUpperCase()}`,
    `sk-ant-api03-${noise(93)}`,
    `sk-proj-${noise(80)}`,
    `AIza${noise(35)}`,
    `xoxb-${"12345".repeat(2)}-${noise(24)}`,
    `sk_live_${noise(24)}`,
    `npm_${noise(36)}`,
    `glpat-${noise(20)}`,
  ];
  const repository = withChecks("secrets: { exclude: [fixtures] }", {
    '-n "é"\n$(x).txt': `\n${TOKEN}`,
    "account.json": `{\n${JSON.stringify(pem)}}`,
    binary: Buffer.concat([Buffer.from([0, 1, 255]), Buffer.from(TOKEN)]),
    id: pem,
    keys: keys.map((key) => `KEY=${key}`).join("\r\n"),
    large: `${"line\n".repeat(100_000)}"a\\n${TOKEN}"`,
    utf16: Buffer.from(`\uFEFF\r\n${TOKEN}`, "utf16le"),
    "fine/allowed.js": `"${TOKEN}" // bylaw:allow-secret`,
    "fine/allowed.pem": `# bylaw:allow-secret\n${pem}`,
    "fine/docs.md": `${"AKIA"}IOSFODNN7EXAMPLE ghp_${"x".repeat(36)} ${pem.split("\n")[0]}\n...`,
    "fine/image.svg": `base64,${noise(50)}${keys[3]}`,
    "fine/fixtures/key": TOKEN,
  });
  expect(await repository.findings()).toEqual(
    [
      '-n "é"\n$(x).txt:2',
      "account.json:2",
      "binary",
      "id:1",
      ...keys.map((_, at) => `keys:${at + 1}`),
      "large:100001",
      "utf16:2",
    ].map((place) => `secrets ${place}`),
  );
  expect(JSON.stringify(await repository.check())).not.toContain(TOKEN.slice(4, 12));
});

test.skipIf(process.platform !== "linux")("a file whose name is not UTF-8 is checked too", async () => {
  const repository = withChecks("");
  writeFileSync(Buffer.concat([Buffer.from(repository.at("caf")), Buffer.from([0xe9])]), TOKEN);
  expect(await repository.stage().findings()).toEqual(["secrets caf\uFFFD:1"]);
});

test("this repository has no secret, marker or junk", async () => {
  const { steps } = await runStage("pre-commit", { root: REPOSITORY, allFiles: true, skip: ["drift", "biome"] });
  expect(steps.filter(({ status }) => status !== "skipped")).toEqual(
    ["secrets", "conflictMarkers", "junk"].map((name) => ({ name, status: "passed", notices: [] })),
  );
});

test("conflictMarkers passes over examples and underlines", async () => {
  const repository = withChecks("", {
    "a.js": `\n${CONFLICT}${CONFLICT}`.replaceAll("\n", "\r\n"),
    "b.md": `Heading\n=======\n\n\`\`\`\`\n\`\`\`\n${CONFLICT}\`\`\`\`\n<example>\n${CONFLICT}</example>\n${CONFLICT}`,
    "c.md": `\`\`\`\n${CONFLICT}`,
    "d.rst": "Heading\n=======\n",
    "e.bin": `\0\0\x01\n${CONFLICT}`,
  });
  expect(await repository.findings()).toEqual(
    ["a.js:2", "a.js:7", "b.md:19", "c.md:2"].map((place) => `conflictMarkers ${place}`),
  );
});

test("junk stops what is new, and names a folder once", async () => {
  const bad = [".env", ".idea/workspace.xml", "a/.DS_Store", "a/.b.swp", "a/.env.local", "a/out.log"];
  const good = [".env.example", ".envrc", ".vscode/settings.json", "src/env.ts", "node_modules.md", ".env.test"];
  const files = Object.fromEntries(
    [...bad, ...good, "node_modules/a/1", "node_modules/b/2"].map((path) => [path, "a"]),
  );
  const repository = withChecks("junk: { patterns: ['*.log'], exclude: [.env.test] }", files);
  expect(await repository.findings()).toEqual([...bad, "node_modules/"].map((path) => `junk ${path}`));
  expect(await repository.commit().stage({ ".env": "b", "a/.DS_Store": undefined }).findings()).toEqual([]);
});

test("fileSize, importDepth and docNaming are off until they are turned on", async () => {
  const files = {
    "a/full.py": "a\n".repeat(800),
    "a/long.py": "a\n".repeat(801),
    "a/long.json": "1\n".repeat(900),
    "b.ts": `import a from "../a";\n// import "../../x";\nimport {\n b } from '../../b';\nread("../../c"); "import '../../d'";\nrequire("../../..");`,
    "docs/20261221_093000_[PLAN]_hooks.md": "",
    "docs/20261341_093000_[PLAN]_hooks.md": "",
    "docs/README.md": "",
    "docs/a/notes.md": "",
    "docs/logo.png": "",
  };
  expect(await withChecks("", files).findings()).toEqual([]);
  expect(await withChecks("fileSize: true, importDepth: true, docNaming: true", files).findings()).toEqual([
    "fileSize a/long.py:801",
    "importDepth b.ts:4",
    "importDepth b.ts:6",
    "docNaming docs/20261341_093000_[PLAN]_hooks.md",
    "docNaming docs/a/notes.md",
  ]);
});

test("versionBump wants a higher version in each changed artifact that has one", async () => {
  const rule = (version, body) => markdown(`version: ${version}`, body);
  const repository = withChecks("versionBump: true", {
    ".bylaw/rules/plain.md": "a",
    ".bylaw/rules/raised.md": rule("1.9", "a"),
    ".bylaw/rules/same.md": rule(2, "a"),
    ".bylaw/skills/s/SKILL.md": markdown('description: d\nmetadata:\n  version: "1.0"', "a"),
  }).commit();
  repository.stage({
    ".bylaw/rules/plain.md": "b",
    ".bylaw/rules/new.md": rule(1, "a"),
    ".bylaw/rules/raised.md": rule("1.10", "b"),
    ".bylaw/rules/same.md": rule(2, "b"),
    ".bylaw/skills/s/more.txt": "",
  });
  expect(await repository.findings()).toEqual([
    "versionBump .bylaw/rules/same.md:2",
    "versionBump .bylaw/skills/s/SKILL.md:4",
  ]);
});

test("commitMessage wants a Conventional Commit of 72 characters", async () => {
  const repository = withChecks("commitMessage: true");
  const accepts = async (message) =>
    (await repository.write({ message }).check("commit-msg", { args: [repository.at("message")] })).ok;
  for (const message of [
    "feat: a",
    "\uFEFF# note\r\n\r\nfix(api)!: a\r\n",
    `docs: ${"😀".repeat(66)}\n\n${"b".repeat(200)}`,
    "Merge branch 'a'",
    'Revert "a"',
    "fixup! a",
  ])
    expect(await accepts(message), message).toBe(true);
  for (const message of ["Add a", "feat:a", "feat: ", "feature: a", `docs: ${"a".repeat(67)}`, "Merged it"])
    expect(await accepts(message), message).toBe(false);
});

test("protectedBranches stops a commit to, and the deletion of, a named branch", async () => {
  const repository = withChecks("protectedBranches: [main, 'release/*']");
  expect(await repository.findings()).toEqual(["protectedBranches"]);
  expect(await repository.findings("pre-commit", { allFiles: true })).toEqual([]);
  repository.git("switch", "--create", "work");
  expect(await repository.findings()).toEqual([]);
  const deleting = (ref) => ({ input: `(delete) ${"0".repeat(40)} refs/heads/${ref} ${"1".repeat(40)}\n` });
  expect(await repository.findings("pre-push", deleting("release/1"))).toEqual(["protectedBranches"]);
  expect(await repository.findings("pre-push", deleting("work"))).toEqual([]);
});

test("changeSize counts neither lockfiles nor renames", async () => {
  const repository = withChecks("changeSize: 10", { old: noise(100).replace(/./g, "$&\n") }).commit();
  repository.stage({ old: undefined, new: repository.read("old"), "yarn.lock": "a\n".repeat(50), a: "a\n".repeat(10) });
  expect(await repository.findings()).toEqual([]);
  expect(await repository.stage({ b: "b\n" }).findings()).toEqual(["changeSize a"]);
});
