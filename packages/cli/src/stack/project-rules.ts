import { posix } from "node:path";
import type { Purpose } from "./ecosystems.ts";
import type { Package } from "./find-packages.ts";

/** A scoped rule costs some agents a line in every request. */
const MAX_PACKAGE_RULES = 50;
const MAX_NAMED_FOLDERS = 12;

const LABELS: Record<Purpose, string> = {
  build: "Build",
  test: "Test",
  lint: "Lint",
  typecheck: "Check types",
  format: "Format",
  check: "Check",
};

export const languagesOf = (packages: Package[]) => [...new Set(packages.flatMap(({ languages }) => languages))];

/** `apps/web` and `apps/api` become `apps/*`. */
export function workspacesOf(members: Package[]): string[] {
  const globs = members.map(({ path }) => (path.includes("/") ? `${posix.dirname(path)}/*` : path));
  const isShared = (glob: string) => globs.indexOf(glob) !== globs.lastIndexOf(glob);
  return [...new Set(globs.map((glob, index) => (isShared(glob) ? glob : (members[index] as Package).path)))];
}

/** By path within `.bylaw/`. Where nothing was found, there are none. */
export function projectRules([root, ...members]: [Package, ...Package[]]): Map<string, string> {
  const languages = languagesOf([root, ...members]);
  const folders = workspacesOf(members);
  const named = folders.slice(0, MAX_NAMED_FOLDERS).map(code).join(", ");
  const overview = [
    ...facts({ ...root, languages }),
    ...(members.length > 0 ? [`- Packages: ${named}${folders.length > MAX_NAMED_FOLDERS ? " and more" : ""}`] : []),
    ...commands(root),
  ];
  const rules = new Map<string, string>();
  if (overview.length > 0) rules.set("rules/project.md", rule("priority: high", "This project", overview));

  // In one ecosystem, the root's commands cover every package.
  const isPolyglot = new Set(languages.map((language) => language.replace("TypeScript", "JavaScript"))).size > 1;
  if ((!isPolyglot && root.commands.length > 0) || members.length > MAX_PACKAGE_RULES) return rules;
  for (const member of members) {
    const stem = `rules/package-${member.path.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-")}`;
    const path = rules.has(`${stem}.md`) ? `${stem}-${rules.size}.md` : `${stem}.md`;
    const where = member.commands.length > 0 ? [`- Run these in ${code(member.path)}:`] : [];
    const lines = [...facts(member), ...where, ...commands(member).map((line) => `  ${line}`)];
    rules.set(path, rule(`globs: ["${member.path}/**"]`, `The package ${code(member.path)}`, lines));
  }
  return rules;
}

const code = (text: string) => `\`${text}\``;

const rule = (header: string, title: string, lines: string[]) =>
  `---\n${header}\n---\n\n# ${title}\n\n${lines.join("\n")}\n`;

function facts({ languages, packageManagers }: Package): string[] {
  return [
    ...(languages.length > 0 ? [`- Written in ${languages.join(", ")}`] : []),
    ...(packageManagers.length > 0 ? [`- Manage dependencies with ${packageManagers.join(" and ")} only`] : []),
  ];
}

function commands({ commands }: Package): string[] {
  return commands.map(([purpose, lines]) => `- ${LABELS[purpose]}: ${lines.map(code).join(", ")}`);
}
