import { type InstructionPlace, type Loaded, openScan, type Project, type Scan, type Situation } from "@bylaw/core";
import { stepsIn } from "./hook-script.ts";
import { events, ownEvents, tools } from "./hooks.ts";
import { isOff } from "./rules.ts";

const EVENTS = [...Object.values(events), ...ownEvents];
const HOOK_FILE = /\/(\w+)(\.(sh|bash|zsh|[cm]?[jt]s|py|ps1))?$/i;

/** This is the CLI. It takes rules from the folder in which it starts, and the rest from git's root. */
export async function loads(project: Project, situation: Situation): Promise<Loaded> {
  const scan = await openScan(project, situation, "Cline");
  const from = situation.inRepository ? "root" : "cwd";
  const applies: InstructionPlace["applies"] = ({ header, headerState, path }, { ignoresScope }) => {
    if (headerState === "lenient" || headerState === "broken") {
      scan.warn("dropped-rule", { path }, [
        "drops this rule: its header is not valid YAML",
        "Put quotes around each glob.",
      ]);
      return "never";
    }
    if (header.paths !== undefined)
      ignoresScope("paths", ["sends this rule always", "Say in its text when it applies."], "info");
    return isOff(header) ? "never" : "always";
  };
  const rulesIn = (folder: string) =>
    ["md", "markdown", "txt"].map((type): InstructionPlace => ({ files: `${folder}/*.${type}`, from: "cwd", applies }));
  const nameOf = (path: string) => path.replace(/^.*\/|\.\w+$/g, "").toLowerCase();
  const winners = rulesIn(".cline/rules")
    .flatMap((place) => scan.find(place))
    .map(({ path }) => nameOf(path));
  const oneFile = scan.find({ files: ".clinerules", from: "cwd" }).some(({ path }) => project.read(path));

  const loaded = {
    instructions: scan.instructions({
      places: [
        { files: "AGENTS.md", from: "cwd" },
        ...(oneFile ? [{ files: ".clinerules", from: "cwd" } as const] : rulesIn(".clinerules")),
        ...rulesIn(".cline/rules"),
      ],
      sends: "body",
      skips: ({ path }) => path.includes(".clinerules/") && winners.includes(nameOf(path)),
    }),
    skills: scan.skills({
      places: [".agents", ".claude", ".cline", ".clinerules"].map((home) => ({
        files: `${home}/skills/*/SKILL.md`,
        needsNoHeader: true,
        from,
      })),
      identity: "name",
      keeps: "first",
      requires: [],
      strictYaml: true,
      hides: isOff,
    }),
    subagents: scan.subagents({
      places: ["yaml", "yml"].map((type) => ({ files: `.cline/agents/*.${type}`, from })),
      identity: "name",
      keeps: "first",
      requires: ["name", "description"],
      strictYaml: true,
    }),
    hooks: scan.hooks(hookFiles(scan, from), { events: EVENTS, tools }),
    servers: [],
  };
  scan.misplaced("ignored-file", { files: ".cline/agents/*.md", from }, ["reads only .yaml files here", "Rename it."]);
  scan.misplaced("ignored-file", { files: ".cline/mcp.json", from }, [
    "reads no servers from a project",
    "Each user adds them with: cline mcp",
  ]);
  if (project.exists(".clineignore")) {
    scan.warn("ignored-file", { path: ".clineignore" }, [
      "reads the files that are listed here all the same",
      "List them under files.unreadable in bylaw.yaml.",
    ]);
  }
  return { ...loaded, notices: scan.notices };
}

/** Each script, as if it were a file of settings that named it, or named the steps that it runs. */
function hookFiles(scan: Scan, from: "root" | "cwd") {
  const found = [".clinerules", ".cline"].flatMap((home) => scan.find({ files: `${home}/hooks/*`, from }));
  return found.flatMap(({ path }) => {
    const name = HOOK_FILE.exec(path)?.[1]?.toLowerCase();
    const event = EVENTS.find((known) => known.toLowerCase() === name);
    const text = scan.markdown(path)?.text ?? "";
    if (!event || text.startsWith("#!/usr/bin/env true\n")) return [];
    const steps = stepsIn(text)?.map(({ command, matcher }) => ({ command, matcher })) ?? [{ command: path }];
    return { path, data: { hooks: { [event]: steps } }, locate: () => ({ path, line: 1 }) };
  });
}
