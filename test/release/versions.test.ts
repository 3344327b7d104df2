import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openFolder, REPOSITORY, scratchFolder } from "../support/project.ts";
import { PACKAGES } from "./registry.ts";

test("a patch for one adapter raises no other package, and gets a changelog", () => {
  const copy = openFolder(join(scratchFolder(), "bylaw"));
  const manifests = PACKAGES.map(({ shortName }) => `packages/${shortName}/package.json`);
  for (const path of [".changeset", "package.json", "pnpm-workspace.yaml", ...manifests]) {
    cpSync(join(REPOSITORY, path), copy.at(path), { recursive: true });
  }
  copy.commit();
  const release = () => {
    const program = join(REPOSITORY, "node_modules/@changesets/cli/bin.js");
    execFileSync(process.execPath, [program, "version"], { cwd: copy.root, stdio: "pipe" });
    return manifests.map((path) => copy.json(path)).map(({ name, version }) => `${name}@${version}`);
  };
  const patch = (name) => copy.write({ ".changeset/fix.md": `---\n"${name}": patch\n---\n\nMend a glob.\n` });

  // First whatever is waiting, as the version pull request would.
  patch("@bylaw/core");
  const before = release();
  expect(before.filter((version) => version.endsWith("@0.0.0"))).toEqual([]);

  patch("@bylaw/adapter-cursor");
  expect(release().filter((version) => !before.includes(version))).toEqual([
    expect.stringMatching(/^@bylaw\/adapter-cursor@/),
  ]);
  expect(copy.read("packages/adapter-cursor/CHANGELOG.md")).toContain("Mend a glob.");
});
