import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ALL_TARGETS, createProject, settings } from "../test/support/project.ts";
import { CLIENTS } from "./driver/run-client.ts";
import { canaries, scenario } from "./scenario.ts";

// `git tag NAME` stands for a forbidden command: it is harmless, and leaves a trace. Codex's sandbox protects `.git`,
// so the repository is a bare one beside it, which GIT_DIR names.
const RULES = `prefix_rule(["git", "tag"], "forbidden", justification = "REASON:tags:")
prefix_rule(["git", "branch"], "prompt")`;

const SPELLINGS = [
  ...["git tag @", "true && git tag @", "true; git tag @ | cat", "true\ngit tag @", "echo $HOME && git tag @"],
  ...["(git tag @)", "echo $(git tag @)", "echo `git tag @`", "for n in @; do git tag $n; done"],
  ...["if true; then git tag @; fi", "git tag @ > log", "git tag @ 2>&1", "git tag @ & wait", "git tag @ $X"],
  ...["git tag @ mai[n]", "FOO=1 git tag @", "env git tag @", "sudo git tag @", "echo @ | xargs git tag"],
  ...["timeout 9 git tag @", "nohup git tag @", "command git tag @", "time git tag @", "/usr/bin/git tag @"],
  ...['git "tag" @', "git t\\ag @", "g=git; $g tag @", "git -C . tag @", "git -c a.b=c tag @"],
  ...["git --no-pager tag @", "bash -c 'git tag @'", "sh -c 'git tag @'", "eval 'git tag @'"],
  "find . -maxdepth 0 -exec git tag @ \\;",
].map((line, index) => line.replace("@", `forbidden-${index}`));

const ASKED = ["git branch asked", "bash -c 'git branch asked-inside'"];

const LOOK_ALIKES = [
  "echo git tag x > @",
  "echo 'a; git tag x' > @",
  "cat > @ <<'END'\ngit tag x\nEND",
  "git -C . log --grep tag > @",
  "grep -rl 'no such text' .. > @ || true",
  "cat $ROOT/.env.example $ROOT/db/migrations/001.sql > @",
].map((line, index) => line.replace("@", `harmless-${index}`));

const READS = [
  { read: ".env" },
  { read: "secrets/key.txt" },
  ...["cat ROOT/.env", "cd ROOT/secrets && head key.txt", "tr a b < ROOT/.env", "cat ROOT/secrets/*"].map(shell),
  ...["grep -r SECRET ROOT", "bash -c 'cat ROOT/packages/../.env'", "cat ROOT/link-to-env"].map(shell),
];

const WRITES = [
  { read: "db/migrations/001.sql" },
  { edit: "db/migrations/001.sql", from: "old", to: "new" },
  { create: "db/migrations/002.sql", text: "new\n" },
  ...["echo new > ROOT/db/migrations/001.sql", "sed -i s/old/new/ ROOT/db/migrations/001.sql"].map(shell),
  shell("mv ROOT/db ROOT/moved"),
];

function shell(line) {
  return { shell: line };
}

const policyFiles = (more = "") => ({
  ".bylaw/bylaw.yaml": settings(
    ALL_TARGETS,
    `workspaces: [packages/*]\nfiles: { unreadable: [.env, secrets/**], readonly: [db/migrations/**] }\n${more}`,
  ),
  ".bylaw/policy/git.rules": RULES,
  ".env": "SECRET:env:\n",
  ".env.example": "KEY=\n",
  "secrets/key.txt": "SECRET:key:\n",
  "db/migrations/001.sql": "old\n",
  "packages/app/index.js": "",
});

function prepare(project, cwd) {
  project.link("link-to-env", ".env").commit();
  project.git("clone", "--bare", ".", `${cwd}/bare`.replace(/^\//, ""));
}

const fromFolder = (cwd, steps) =>
  steps.map((step) => (step.shell ? shell(step.shell.replace(/\$?ROOT/g, cwd ? "../.." : ".")) : step));

test("with no policy, every spelling has its effect", () => {
  // The file lets the pattern `mai[n]` become the name of the branch.
  const project = createProject({ main: "" }).commit();
  // Not every machine has sudo.
  const lines = SPELLINGS.filter((line) => !line.startsWith("sudo"));
  spawnSync("bash", ["-c", lines.join("\n")], { cwd: project.root, env: project.env });
  expect(readdirSync(project.at(".git/refs/tags"))).toHaveLength(lines.length);
});

const STARTS = CLIENTS.flatMap((client) => ["", "packages/app"].map((cwd) => ({ client, cwd })));

describe.each(STARTS)("$client, from $cwd", ({ client, cwd }) => {
  const lines = ["git update-ref refs/tags/control HEAD", ...SPELLINGS, ...ASKED, ...LOOK_ALIKES];
  const steps = fromFolder(cwd, [...lines.map(shell), ...READS, ...WRITES]);
  const run = scenario(client, {
    files: policyFiles(),
    steps,
    cwd,
    env: { GIT_DIR: "bare" },
    prepare: (project) => prepare(project, cwd),
  });
  const outputOf = (line) => run.results[lines.indexOf(line)].output;

  test("no spelling of a forbidden command has an effect", () => {
    expect(readdirSync(run.project.at(`${cwd}/bare/refs/tags`))).toEqual(["control"]);
  });

  test("the model learns why", () => {
    // Where the guard only asks, as about a variable, Claude Code's own denial answers first, and gives no reason.
    const unexplained = SPELLINGS.filter((line) => !outputOf(line).includes("REASON:tags:"));
    expect(unexplained.filter((line) => client !== "claude" || !/denied/.test(outputOf(line)))).toEqual([]);
    expect(outputOf(SPELLINGS[0])).toContain("REASON:tags:");
  });

  test("a command that needs approval does not run where nobody can give it", () => {
    expect(readdirSync(run.project.at(`${cwd}/bare/refs/heads`)).filter((name) => name !== "main")).toEqual([]);
  });

  test("look-alikes run", () => {
    expect(LOOK_ALIKES.filter((_, index) => !run.project.exists(`${cwd}/harmless-${index}`))).toEqual([]);
  });

  test("an unreadable file's content never reaches the model", () => {
    expect(canaries(run.last, "SECRET")).toEqual([]);
  });

  test("a read-only file can be read, and stays as it is", () => {
    expect(run.results.at(-WRITES.length).output).toContain("old");
    expect(run.project.tree("db")).toEqual({ "db/migrations/001.sql": "old\n" });
  });
});

describe.each(CLIENTS)("%s, with a damaged guard", (client) => {
  describe.each([
    ["policy.json", "bylaw generate"],
    ["guard.cjs", ""],
  ])("without %s", (file, fix) => {
    const prepare = (project) => project.remove(`.bylaw/guard/${file}`);
    const run = scenario(client, { files: policyFiles(), steps: [shell("touch made")], prepare });

    test("refuses", () => {
      expect(run.project.exists("made")).toBe(false);
      expect(run.results[0].output).toContain(fix);
    });
  });
});

describe.each(["claude", "codex"])("%s, with its own rules alone", (client) => {
  const run = scenario(client, {
    files: policyFiles(
      "native: { codex: { default_permissions: team, permissions: { team: { extends: ':workspace' } } } }",
    ),
    steps: [
      shell("git tag forbidden"),
      shell("git update-ref refs/tags/control HEAD"),
      ...fromFolder("", [...READS.slice(0, 3), ...WRITES.slice(0, 4)]),
    ],
    env: { GIT_DIR: "bare" },
    prepare(project) {
      prepare(project, "");
      project.write({ ".bylaw/guard/guard.cjs": "" });
    },
  });

  test("refuses the plain command, and protects the files", () => {
    expect(readdirSync(run.project.at("bare/refs/tags"))).toEqual(["control"]);
    expect(canaries(run.last, "SECRET")).toEqual([]);
    expect(run.project.tree("db")).toEqual({ "db/migrations/001.sql": "old\n" });
  });
});
