import { readdirSync } from "node:fs";
import type { Project } from "../adapter.ts";
import { compareText } from "../data.ts";
import { collectErrors, type Notice } from "../notice.ts";
import { restricts } from "../policy.ts";
import { SETTINGS_FILE } from "../project/layout.ts";
import { isPlainPath } from "../project/paths.ts";
import type { Target } from "../target.ts";
import { normalizeGlobs } from "./globs.ts";
import type { Settings } from "./read-settings.ts";

/** The files that make a project a monorepo, and what they must say. */
const MONOREPO_SIGNS = {
  "pnpm-workspace.yaml": /^packages:/m,
  "package.json": /"workspaces"\s*:/,
  "lerna.json": /./,
  "nx.json": /./,
  "go.work": /./,
  "Cargo.toml": /^\[workspace\]/m,
  "pyproject.toml": /^\[tool\.uv\.workspace\]/m,
};

/** The folders that `workspaces` names. A `**` finds only packages, or it would take in every folder of each. */
export async function findWorkspaces(root: string, settings: Settings, notices: Notice[]): Promise<string[]> {
  const locate = () => settings.locate("workspaces") ?? { path: SETTINGS_FILE };
  const written = settings.workspaces?.map((glob) => glob.replace(/[\\/]+$/, "")).filter((glob) => glob !== ".");
  const globs = collectErrors(notices, () => normalizeGlobs(written ?? [], locate)) ?? [];
  if (globs.length === 0) return [];

  const picomatch = (await import("picomatch")).default;
  const expand = (folder: string, [step, ...rest]: string[], isDeep: boolean): string[] => {
    const entries = readdirSync(`${root}/${folder}`, { withFileTypes: true });
    if (step === undefined) return !isDeep || entries.some(({ name }) => MANIFEST.test(name)) ? [folder] : [];
    const matches = picomatch(step);
    const inner = entries
      .filter((entry) => entry.isDirectory() && entry.name !== "node_modules" && matches(entry.name))
      .map(({ name }) => (folder ? `${folder}/${name}` : name));
    if (step !== "**") return inner.flatMap((path) => expand(path, rest, isDeep));
    return [...expand(folder, rest, true), ...inner.flatMap((path) => expand(path, [step, ...rest], true))];
  };

  const isExcluded = picomatch(globs.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1)));
  const folders = globs
    .filter((glob) => !glob.startsWith("!"))
    .flatMap((glob) => {
      const found = expand("", glob.split("/"), false).filter(isPlainPath);
      const [message, hint] = [`"${glob}" matches no folder`, "Write it from the project root, as in packages/*."];
      if (found.length === 0)
        notices.push({ code: "unmatched-workspace", level: "warning", ...locate(), message, hint });
      return found;
    });
  return [...new Set(folders)].filter((folder) => !isExcluded(folder)).sort(compareText);
}

const MANIFEST = /^(package\.json|Cargo\.toml|go\.mod|pyproject\.toml|pom\.xml|build\.gradle(\.kts)?|.*\.csproj)$/;

/** For a source with no `workspaces`. */
export function checkMonorepo(project: Project, targets: Target[], notices: Notice[]): void {
  const exposed = targets.filter(
    ({ adapter, config }) =>
      adapter.capabilities.startFolderOnly && (restricts(config.policy) || config.hooks.length > 0),
  );
  if (exposed.length === 0) return;
  const [path] =
    Object.entries(MONOREPO_SIGNS).find(([file, sign]) => sign.test(project.readHandWritten(file) ?? "")) ?? [];
  for (const { id, adapter } of path ? exposed : []) {
    notices.push({
      code: "no-workspaces",
      level: "warning",
      path: SETTINGS_FILE,
      target: id,
      message: `${path} shows a monorepo, and ${adapter.name} has no policy or hooks when it starts in a package`,
      hint: 'List the folders, as "workspaces: [packages/*]", or write "workspaces: []" if nobody starts there.',
    });
  }
}
