import { expect, test } from "vitest";
import { createProject, settings } from "../support/project.ts";
import { adapterModule, adapterPackage } from "./adapter-module.ts";

const using = (target, more, files) =>
  createProject({ ".bylaw/bylaw.yaml": settings([target], more), ".bylaw/rules/a.md": "Text", ...files });

test("a target's adapter is the scoped package, then the plain one, then the built-in one", () => {
  const project = using("claude", "", {
    ...adapterPackage("node_modules/@bylaw/adapter-claude", adapterModule("scoped")),
    ...adapterPackage("node_modules/bylaw-adapter-claude", adapterModule("plain")),
    ...adapterPackage("node_modules/bylaw-adapter-unused", adapterModule("unused")),
  });
  const adapterName = () => project.report("validate").targets[0].name;
  expect(adapterName()).toBe("scoped");
  project.remove("node_modules/@bylaw");
  expect(adapterName()).toBe("plain");
  project.remove("node_modules/bylaw-adapter-claude");
  expect(adapterName()).toBe("Claude Code");
  expect(project.exists("node_modules/bylaw-adapter-unused/ran")).toBe(false);
});

test.each([
  ["a package", "@acme/agent", adapterPackage("node_modules/@acme/agent", adapterModule("acme"))],
  ["a file", "./tools/acme.mjs", { "tools/acme.mjs": adapterModule("acme") }],
  ["a folder", "./tools", adapterPackage("tools", adapterModule("acme"))],
])("adapters can name %s", (_, named, files) => {
  const project = using("acme", `adapters: { acme: "${named}" }`, files);
  project.generate("--trust");
  expect(project.read(".acme/a.md")).toBe("Text");
});

test.each([
  ["is missing", undefined, "cannot find the adapter"],
  ["throws", 'throw new Error("Oh no")', "failed to load: Oh no"],
  ["is something else", "export default 1", "is not a Bylaw adapter"],
  ["has another contract", adapterModule("acme", { contract: 2 }), "written for contract 2"],
])("an adapter that %s is refused", (_, code, words) => {
  const project = using("acme", "adapters: { acme: ./acme.mjs }", { "acme.mjs": code });
  expect(project.report("generate --trust")).toMatchObject({
    status: 1,
    notices: [{ code: "invalid-adapter", line: 3, message: expect.stringContaining(words) }],
  });
});
