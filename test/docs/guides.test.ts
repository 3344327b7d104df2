// Runs the commands in each page's `sh` blocks, in order, in a project that has some agent files of its own.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { CLI, markdown, openFolder, REPOSITORY, scratchFolder } from "../support/project.ts";

const HAND_WRITTEN = {
  "AGENTS.md": "# Shop\n\nUse pnpm.\n",
  ".cursor/rules/api.mdc": markdown("globs: src/api/**", "Validate every request body."),
  "src/api/users.ts": "",
  "packages/web/index.ts": "",
  "package.json": '{ "name": "shop" }\n',
};

const skill = (name) => ({ [`skills/${name}/SKILL.md`]: markdown(`name: ${name}\ndescription: Does it.`, "Do it.") });
const addSettings = (project, text) => project.edit(".bylaw/bylaw.yaml", (before) => `${before}${text}\n`);

/** Stands in for GitHub, with repositories in a folder. */
function hostRepositories(project, repositories) {
  const host = scratchFolder();
  for (const [name, files] of Object.entries(repositories))
    openFolder(join(host, `${name}.git`))
      .write(files)
      .commit();
  project.git("config", "--global", `url.${pathToFileURL(host)}/.insteadOf`, "https://github.com/");
  project.git("config", "--global", "user.name", "Test");
  project.git("config", "--global", "user.email", "test@example.com");
}

/** What a page takes for granted. Unless it starts with `init` itself, that has been run. */
const PREPARE = {
  "docs/doctor.md": (project) => addSettings(project, "verify: true").generate(),
  "docs/import.md": (project) => project.write({ ".cursor/rules/sql.mdc": markdown("globs: db/**", "Name keys.") }),
  "docs/network.md": (project) => {
    addSettings(project, "network: { allow: [] }");
    project.link("../node_modules/@bylaw/network-proxy", join(REPOSITORY, "packages/network-proxy"));
    Object.assign(project.env, { npm_config_offline: "true", npm_config_update_notifier: "false" });
  },
  "docs/sharing.md": (project) => {
    hostRepositories(project, {
      "acme/agent-rules": { "preset.yaml": "name: acme\ndescription: Ours.\n", "rules/errors.md": "Return codes.\n" },
      "acme/skills": skill("pdf"),
    });
    addSettings(project, 'extends: ["github:acme/agent-rules"]');
    project.write({ ".bylaw/skills/deploy/SKILL.md": markdown("description: Deploys.", "Deploy.") });
  },
};

/** The lines that fail as they are written, and what they then say. */
const REFUSALS = {
  'bylaw verify --check "ANSWER"': "holds no token",
  // At a terminal it asks.
  "bylaw contribute deploy --to github:acme/agent-rules": "this would push",
};

/** A command to run, or a file that the text says to save. */
function stepsOf(page) {
  const text = readFileSync(join(REPOSITORY, page), "utf8");
  const blocks = text.matchAll(/(?:Save this as `(.+)`:\n\n)?^```(\w+)\n([\s\S]*?)^```$/gm);
  return [...blocks].flatMap(([, path, language, content]) => {
    if (path) return [{ path, content }];
    const lines = language === "sh" ? content.split("\n").map((line) => line.replace(/^npx | +#.*/g, "")) : [];
    return lines.filter((line) => line.startsWith("bylaw ")).map((line) => ({ line }));
  });
}

const PAGES = ["README.md", ...readdirSync(join(REPOSITORY, "docs")).map((name) => `docs/${name}`)];
const GUIDES = PAGES.filter((page) => page.endsWith(".md") && stepsOf(page).length > 0);

test("the guides are found", () => {
  expect(GUIDES).toEqual(expect.arrayContaining(["README.md", "docs/start.md", ...Object.keys(PREPARE)]));
});

test.each(GUIDES)("the commands in %s work", (page) => {
  const steps = stepsOf(page);
  const project = openFolder(join(scratchFolder(), "shop")).write(HAND_WRITTEN).commit();
  project.env.GIT_ALLOW_PROTOCOL = "file";
  if (!steps.some(({ line }) => line === "bylaw init")) expect(project.bylaw("init --yes").status).toBe(0);
  PREPARE[page]?.(project);

  for (const { line, path, content } of steps) {
    if (path) {
      project.write({ [path]: content });
      continue;
    }
    const [, ...args] = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
    const run = spawnSync(process.execPath, [CLI, ...args], { cwd: project.root, env: project.env, encoding: "utf8" });
    const said = run.stdout + run.stderr;
    expect(run.status, `${line}\n${said}`).toBe(line in REFUSALS ? 1 : 0);
    if (line in REFUSALS) expect(said).toContain(REFUSALS[line]);
  }
});
