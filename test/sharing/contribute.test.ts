import { chmodSync } from "node:fs";
import { delimiter } from "node:path";
import { expect, test } from "vitest";
import { createProject, markdown } from "../support/project.ts";
import { createBaseline, PRESET, SCRIPT } from "./baseline.ts";

/** A project whose `gh` is this script, and whose git takes the baseline for github.com/acme/rules. */
function contributor(baseline, files, script) {
  const project = createProject(files)
    .write({ "../bin/gh": `#!/bin/sh\n${script}\n` })
    .commit();
  chmodSync(project.at("../bin/gh"), 0o755);
  project.env.PATH = project.at("../bin") + delimiter + project.env.PATH;
  project.git("config", "--global", `url.${baseline.url.slice(4)}.insteadOf`, "https://github.com/acme/rules.git");
  project.git("config", "user.name", "Contributor");
  return project;
}

const branchesOf = (baseline) => baseline.git("branch", "--format=%(refname:short)").stdout.trim().split("\n");

test("contribute pushes one skill on a branch, only when told to, and opens the pull request", () => {
  const baseline = createBaseline({ ...PRESET, "skills/deploy/old.md": "Old." });
  baseline.git("tag", "v1");
  const main = baseline.write({ "rules/later.md": "Later." }).commit().head();
  const files = {
    ".bylaw/skills/deploy/SKILL.md": markdown("name: deploy\ndescription: Deploys.\nmanagedBy: bylaw", "Better."),
    ".bylaw/skills/deploy/café.png": PRESET["skills/deploy/café.png"],
    [`.bylaw/${SCRIPT}`]: "#!/bin/sh\necho better\n",
    ".bylaw/rules/private.md": "Not for them.",
  };
  const project = contributor(baseline, files, 'printf "%s\\n" "$@" > "$HOME/gh.log"; echo https://pulls.test/1');
  chmodSync(project.at(`.bylaw/${SCRIPT}`), 0o755);
  const command = "contribute deploy --to github:acme/rules#v1";

  expect(project.report(command)).toMatchObject({ status: 1, notices: [{ code: "needs-confirmation" }] });
  expect(project.report(`${command} --dry-run --yes`)).toMatchObject({ status: 0, pushed: false });
  expect(branchesOf(baseline)).toEqual(["main"]);

  const { branch, ...report } = project.report(`${command} --yes`);
  expect(report).toMatchObject({ status: 0, pushed: true, pullRequest: "https://pulls.test/1" });
  expect(baseline.head()).toBe(main);
  expect(baseline.git("show", "--format=%P %an: %s", "--name-status", branch).stdout).toBe(
    `${main} Contributor: Update the skill deploy\n\nM\tskills/deploy/SKILL.md\nD\tskills/deploy/old.md\nM\t${SCRIPT}\n`,
  );
  expect(baseline.git("ls-tree", branch, SCRIPT).stdout).toMatch(/^100755/);
  expect(baseline.git("show", `${branch}:skills/deploy/SKILL.md`).stdout).not.toContain("managedBy");
  expect(project.read("../home/gh.log")).toContain(`pr\ncreate\n--repo\nacme/rules\n--head\n${branch}\n`);
});

test("it goes into a project's .bylaw/, a failure of gh is a warning, and what is there already is not sent", () => {
  const baseline = createBaseline({ ".bylaw/rules/same.md": "Same.\n" });
  const files = {
    ".bylaw/rules/api.md": "API.\n",
    ".bylaw/commands/api.md": "Call.",
    ".bylaw/rules/same.md": "Same.\r\n",
  };
  const project = contributor(baseline, files, "echo not signed in >&2; exit 4");
  const send = (name) => project.report(`contribute ${name} --to ${baseline.url} --yes`);
  expect(send("api").notices).toMatchObject([{ hint: "Add --kind rule or --kind command." }]);
  expect(send("same")).toMatchObject({ status: 0, pushed: false });
  const { branch, ...report } = send("rules/api");
  const notices = [{ level: "warning", message: expect.stringContaining("not signed in") }];
  expect(report).toMatchObject({ status: 0, changes: [{ action: "create", path: ".bylaw/rules/api.md" }], notices });
  expect(branchesOf(baseline)).toEqual([branch, "main"]);
});
