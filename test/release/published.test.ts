import { execSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { publint } from "publint";
import { afterAll, beforeAll, expect, test } from "vitest";
import { markdown, openFolder, REPOSITORY, scratchFolder, settings } from "../support/project.ts";
import { PACKAGES, PNPM, startRegistry } from "./registry.ts";

const tarballs = mkdtempSync(join(tmpdir(), "bylaw-tarballs-"));
const tarballOf = ({ name, version }) => join(tarballs, `${name.replace("@", "").replace("/", "-")}-${version}.tgz`);
let registry: Awaited<ReturnType<typeof startRegistry>>;

beforeAll(async () => {
  const starting = startRegistry();
  execSync(`${PNPM} --recursive pack --pack-destination "${tarballs}"`, { cwd: REPOSITORY, stdio: "pipe" });
  registry = await starting;
  for (const manifest of PACKAGES)
    registry.run(`npm publish "${tarballOf(manifest)}" --registry ${registry.url}`, tarballs);
});

afterAll(() => {
  registry?.stop();
  rmSync(tarballs, { recursive: true, force: true });
});

function emptyProject(files = {}) {
  const project = openFolder(join(scratchFolder(), "project")).write({ "package.json": "{}", ...files });
  return { ...project, run: (command, cwd = "") => registry.run(command, project.at(cwd)) };
}

const RULE = { ".bylaw/rules/api.md": markdown("globs: src/**", "Validate input.") };
const examples = [...readFileSync(join(REPOSITORY, "docs/library.md"), "utf8").matchAll(/```js\n(.*?)```/gs)];

test.each(PACKAGES)("$name passes publint, and has a README, types and a licence", async (manifest) => {
  const tarball = new Uint8Array(readFileSync(tarballOf(manifest))).buffer;
  expect((await publint({ pack: { tarball }, level: "warning" })).messages).toEqual([]);
  const files = execSync(`tar -tzf "${tarballOf(manifest)}"`, { encoding: "utf8" }).split(/\r?\n/);
  const types = manifest.exports["."].types.replace("./", "");
  expect(files).toEqual(expect.arrayContaining(["README.md", "LICENSE", types].map((name) => `package/${name}`)));
});

test("npx bylaw init sets an empty project up", () => {
  const project = emptyProject();
  project.run("npx --yes bylaw init --yes");
  expect(project.run("npx --yes bylaw check")).toContain("the outputs match");
  expect(project.exists("AGENTS.md")).toBe(true);
});

test("core with one adapter, and no other, runs the example in the docs", () => {
  const project = emptyProject({ ".bylaw/bylaw.yaml": settings(), ...RULE, "example.mjs": examples[1][1] });
  project.run("npm install @bylaw/core @bylaw/adapter-codex");
  expect(readdirSync(project.at("node_modules/@bylaw"))).toEqual(["adapter-codex", "core"]);
  expect(project.run("node example.mjs")).toBe("2 files changed\n");
  expect(project.read(".codex/config.toml")).toContain("src/**");
});

test("the CLI brings no other package, runs the example in the docs, and takes Cline once that is installed", () => {
  const project = emptyProject({
    ".bylaw/bylaw.yaml": settings(["claude"]),
    ".bylaw/agents/a.md": markdown('description: "For {{team}}"', "Help."),
    "example.mjs": examples[0][1],
  });
  project.run("npm install bylaw");
  expect(readdirSync(project.at("node_modules")).filter((name) => !name.startsWith("."))).toEqual(["bylaw"]);
  expect(project.run("node example.mjs")).toBe("create .claude/agents/a.md\n");
  expect(project.header(".claude/agents/a.md").description).toBe("For payments");

  project.write({ ".bylaw/bylaw.yaml": settings(["cline"]), ...RULE }).remove(".bylaw/agents");
  expect(() => project.run("npx bylaw generate")).toThrow(/npm install.* @bylaw\/adapter-cline/);
  project.run("npm install @bylaw/adapter-cline");
  const { changes } = JSON.parse(project.run("npx bylaw generate --json"));
  expect(project.read(changes.find(({ action }) => action === "create").path)).toContain("Validate input.");
});

test("a scaffolded adapter builds, passes the contract suite, and is published and used", async () => {
  const author = emptyProject();
  const folder = "bylaw-adapter-my-agent";
  author.run("npx --yes bylaw add adapter my-agent");
  expect(author.read(`${folder}/src/index.ts`).split("\n").length).toBeLessThan(60);
  author.run("npm install", folder);
  expect(author.run("npm test", folder)).toMatch(/ pass [1-9]\d\n/);
  author.run(`npm publish --registry ${registry.url}`, folder);

  const user = emptyProject({ ".bylaw/bylaw.yaml": settings(["my-agent"]), ...RULE });
  user.run(`npm install bylaw ${folder}`);
  user.run("npx bylaw generate");
  expect(user.header(".my-agent/rules/api.md")).toEqual({ globs: ["src/**"] });
});
