import { type InstructionPlace, type Loaded, openScan, type Project, type Scan, type Situation } from "@bylaw/core";
import { events, ownEvents } from "./hooks.ts";

const MEMORY = ["CLAUDE.md", ".claude/CLAUDE.md", "CLAUDE.local.md"];
const FALLBACKS = ["AGENTS.md", ".claude/AGENTS.md"];
const MAX_BYTES = 4 * 1024 * 1024;

const anywhere = (files: string): InstructionPlace => ({ files, from: "any", imports: true });

const RULES: InstructionPlace = {
  ...anywhere(".claude/rules/**/*.md"),
  applies({ header, headerState, written }, { patternsIn, ignoresScope }) {
    const patterns = patternsIn(header.paths);
    const foreign = ["globs", "applyTo"].find((key) =>
      patternsIn(header[key]).some((glob) => !/^\*\*(\/\*)?$/.test(glob)),
    );
    if (headerState === "broken" && written("paths")) {
      ignoresScope("paths", ["cannot read this header, so the rule is always on", "Make it valid YAML."]);
    } else if (patterns.length === 0 && foreign && header.alwaysApply !== true) {
      ignoresScope(foreign, [`ignores ${foreign}, so the rule is always on`, 'Rename the key to "paths".']);
    }
    if (patterns.every((pattern) => pattern === "**")) return "always";
    // It drops a final `/**`, so `lib/**` matches at any depth.
    return { key: "paths", patterns: patterns.map((pattern) => pattern.replace(/\/\*\*$/, "")), asGitignore: true };
  },
};

/** As seen on Claude Code 2.1.353. */
export async function loads(project: Project, situation: Situation): Promise<Loaded> {
  const scan = await openScan(project, situation, "Claude Code");
  const syntax = { byteOrderMark: true };
  // From a subfolder it reads the root's personal settings, but not the team's.
  const settings = [
    ...scan.configs({ files: ".claude/settings.json", from: "cwd" }, syntax),
    ...scan.configs({ files: ".claude/settings.local.json" }, syntax),
    ...(situation.cwd ? scan.configs({ files: ".claude/settings.local.json", from: "cwd" }, syntax) : []),
  ];
  const listed = (key: string) => settings.flatMap(({ data }) => data[key] ?? []);

  const loaded = {
    ...instructions(scan, situation, scan.matcher(listed("claudeMdExcludes"))),
    skills: scan.skills({
      places: [
        { files: ".claude/skills/*/SKILL.md", from: "any" },
        { files: ".claude/commands/**/*.md", from: "chain", separator: ":" },
      ],
      identity: "path",
      keeps: "first",
      hides: (header) => String(header["disable-model-invocation"]) === "true",
      scopeKey: "paths",
    }),
    subagents: scan.subagents({
      places: [{ files: ".claude/agents/**/*.md", from: "chain" }],
      identity: "name",
      keeps: "first",
      requires: ["name", "description"],
    }),
    hooks: scan.hooks(listed("disableAllHooks").at(-1) === true ? [] : settings, {
      events: [...Object.values(events), ...ownEvents],
      needsGroups: true,
      runsCopiesOnce: true,
    }),
    servers: scan.servers(scan.configs({ files: ".mcp.json", from: "chain" }, syntax), {
      key: "mcpServers",
      disabled: listed("disabledMcpjsonServers"),
      fault({ type, url, command }) {
        if (type === "local") return ['skips a server of type "local"', 'Write "stdio", or leave the type out.'];
        return url && !type && !command ? ["skips a server with a url and no type", 'Add "type": "http".'] : undefined;
      },
    }),
  };

  scan.misplaced("ignored-file", { files: ".claude/rules/**/*.mdc" }, ["reads only .md files here", "Rename it."]);
  for (const files of [".claude/skills/*.md", ".claude/skills/*/*/SKILL.md"]) {
    scan.misplaced("dropped-skill", { files }, ["finds no skill here", "Move it to .claude/skills/NAME/SKILL.md."]);
  }
  const path = ".claude/settings.json";
  if (project.exists(path) && !project.exists(`${situation.cwd}/${path}`.replace(/^\//, ""))) {
    const message = `does not read this file when started in ${situation.cwd}, so its hooks and permissions are off`;
    scan.warn(
      "ignored-settings",
      { path },
      [message, "Start in the root, or list the folder under workspaces."],
      "info",
    );
  }
  return { ...loaded, notices: scan.notices };
}

function instructions(
  scan: Scan,
  { cwd }: Situation,
  isExcluded: (path: string) => boolean,
): Pick<Loaded, "instructions" | "hidden"> {
  const memory = MEMORY.flatMap((files) => scan.find(anywhere(files))).filter(
    ({ path }) =>
      !isExcluded(path) &&
      scan
        .markdown(path)
        ?.body.replace(/<!--[\s\S]*?(-->|$)/g, "")
        .trim(),
  );
  // AGENTS.md is read only where none of the client's own files is, at the start or in its folder.
  const hiderOf = (folder: string) => memory.find(({ arrives, prefix }) => arrives === "start" || prefix === folder);
  const hidden = FALLBACKS.flatMap((files) => scan.find(anywhere(files))).flatMap(({ path, prefix }) => {
    const by = hiderOf(prefix)?.path;
    const hint = `Move the text into .bylaw/rules/, or import it with @AGENTS.md in ${prefix}CLAUDE.md.`;
    return by ? [{ path, by, hint }] : [];
  });

  const [team, nested, personal] = MEMORY.map(anywhere) as [InstructionPlace, InstructionPlace, InstructionPlace];
  const instructions = scan.instructions({
    places: [team, nested, ...FALLBACKS.map(anywhere), RULES, personal],
    sends: "prose",
    maxBytes: MAX_BYTES,
    imports: { depth: 4, withinCwd: true, parsesMarkdown: true },
    skips: ({ path, place, prefix }, { realPath }) =>
      isExcluded(path) ||
      // A link among the rules counts as an import, which may not leave the folder where the client starts.
      (place === RULES && realPath !== path && cwd !== "" && !realPath.startsWith(`${cwd}/`)) ||
      (FALLBACKS.includes(place.files) && Boolean(hiderOf(prefix))),
    skipsImport: isExcluded,
  });
  return { instructions, hidden };
}
