import { expect, test } from "vitest";
import { createRepository } from "../git-hooks/repository.ts";
import { ALL_TARGETS, settings } from "../support/project.ts";

test("list flags shows each value, its origin and lock, and what enforces it in this checkout", () => {
  const own = "extends: [base]\nflags:\n  requireTests: true\n  lintOnSave: true\n  allowedLanguages: [Go]";
  const repository = createRepository({
    "base/bylaw.yaml": "flags: { allowForcePush: { value: false, locked: true } }",
    ".bylaw/bylaw.yaml": settings(ALL_TARGETS, own),
  });
  const listed = () => Object.fromEntries(repository.report("list flags").flags.map((flag) => [flag.name, flag]));
  const means = ({ agents }) => agents.map(({ id, by }) => `${id} ${by.join("+")}`.trim());

  const flags = listed();

  expect(flags.allowForcePush).toMatchObject({
    value: false,
    locked: true,
    origin: { path: "base/bylaw.yaml", line: 1 },
  });
  expect(means(flags.allowForcePush)).toEqual([
    "claude native+guard",
    "codex native+guard",
    "copilot guard",
    "cursor native+guard",
  ]);
  expect([means(flags.lintOnSave)[0], means(flags.allowedLanguages)[0]]).toEqual(["claude hook", "claude sentence"]);
  expect(flags.autoCommit).toMatchObject({ value: true, locked: false, origin: null });
  expect(means(flags.autoCommit)).toEqual(["claude", "codex", "copilot", "cursor"]);
  expect(flags.requireTests.git).toMatchObject({ stages: ["pre-commit"], active: false });

  repository.install();
  expect(listed().requireTests.git.active).toBe(true);
  expect(repository.bylaw("list flags force").stdout).toMatch(
    /^allowForcePush: false {2}locked in base\/bylaw.yaml:1\n/,
  );
});
