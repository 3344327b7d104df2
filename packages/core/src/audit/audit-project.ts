import type { Loaded, LoadedText, Situation } from "../loads/loaded.ts";
import { ProjectFiles } from "../loads/project-files.ts";
import { byPosition, distinctNotices, type Notice, reasonOf } from "../notice.ts";
import { Disk } from "../project/disk.ts";
import { findRepository, openProject } from "../project/open-project.ts";
import type { AgentAudit, Audit, AuditOptions, SentText } from "./audit.ts";
import { type Agent, chooseAgents } from "./choose-agents.ts";
import { deadLinks, explainUnread } from "./dead-links.ts";
import { hiddenCharacters } from "./hidden-characters.ts";
import { loadedTwice } from "./loaded-twice.ts";
import { missingRules } from "./missing-rules.ts";
import { maskCommand, maskSecrets, secretsInText } from "./secrets.ts";
import { sourceAt } from "./statements.ts";
import { unmatchedScopes } from "./unmatched-scopes.ts";

export type AgentLoad = Agent & Loaded;

/** These are about a file, whichever agent reads it. */
const ABOUT_THE_FILE = ["literal-secret", "unreadable-file", "displaced-header"];

export async function auditProject(options: AuditOptions): Promise<Audit> {
  const disk = new Disk(options.root);
  const project = openProject(disk.root);
  const files = ProjectFiles.of(project);
  const { agents, hasSource, ignoreNotices, notices } = await chooseAgents(disk.root, project, options);
  const inRepository = findRepository(disk.root) !== undefined;
  const situation: Situation = { cwd: options.cwd ?? "", file: options.file, inRepository };

  const loads: AgentLoad[] = [];
  for (const agent of agents) {
    try {
      const loaded = await agent.adapter.loads?.(project, situation);
      if (loaded) loads.push({ ...loaded, ...agent });
    } catch (error) {
      const message = `the adapter for "${agent.id}" failed: ${reasonOf(error)}`;
      notices.push({ code: "adapter-failed", level: "warning", target: agent.id, message, hint: "Tell its author." });
    }
  }

  // A team that has named its targets has no reason to mend anything for another agent.
  const concerned = loads.filter(({ isUsed }) => isUsed || !hasSource);
  const perAgent = concerned.flatMap((load) => [
    ...load.notices.map((notice) =>
      ABOUT_THE_FILE.includes(notice.code) ? explainUnread(disk, notice) : forAgent(load, notice, agents),
    ),
    ...loadedTwice(files, load),
  ]);
  const perFile = filesRead(files, loads).flatMap((file) => [
    ...hiddenCharacters(file),
    ...secretsInText(file.text, file.path),
    ...deadLinks(files, file),
  ]);
  const findings = [
    ...notices,
    ...perAgent,
    ...perFile,
    ...unmatchedScopes(disk, files, concerned),
    ...missingRules(files, concerned),
  ]
    .filter(({ code }) => !ignoreNotices.includes(code))
    .map((notice) => settle(files, notice));
  return { agents: loads.map((load) => summarize(files, load)), findings: distinctNotices(findings).sort(byPosition) };
}

/** How an agent that is not set up here would read another's own files is no reason to change them. */
function forAgent({ id, isUsed }: Agent, notice: Notice, agents: Agent[]): Notice {
  const isForeign = agents.some(
    (other) => other.id !== id && `/${notice.path}`.includes(`/${other.adapter.paths.home}/`),
  );
  return { ...notice, target: id, level: isForeign && !isUsed ? "info" : notice.level };
}

/** Each file whose text can reach a model, once. */
function filesRead(files: ProjectFiles, loads: AgentLoad[]) {
  const read = loads
    .flatMap(({ instructions, skills, subagents }) => [...instructions, ...skills, ...subagents])
    .flatMap(({ path }) => files.markdown(path) ?? []);
  return [...new Set(read.map(({ realPath }) => realPath))].flatMap((path) => files.markdown(path) ?? []);
}

function settle(files: ProjectFiles, notice: Notice): Notice {
  const { code, path, message, hint } = notice;
  // A file that git ignores is where a person's own secret belongs.
  const isPrivate = code === "literal-secret" && path && files.isIgnored(path);
  const level = isPrivate ? "info" : notice.level;
  const file = path && level === "warning" && code !== "truncated" ? files.markdown(path) : undefined;
  const source = file && sourceAt(file, notice.line);
  const fix = [hint, source && `This is generated from ${source}, so change it there.`].filter(Boolean).join(" ");
  return { ...notice, level, message: maskSecrets(message), hint: maskSecrets(fix) };
}

function summarize(files: ProjectFiles, load: AgentLoad): AgentAudit {
  const { id, adapter, isUsed, skills, subagents, servers } = load;
  const instructions = load.instructions.map((text) => measure(files, text));
  const hooks = load.hooks.map((hook) => ({ ...hook, command: maskCommand(hook.command) }));
  return { id, name: adapter.name, isUsed, instructions, skills, subagents, hooks, servers };
}

/** The usual rule of thumb for English and code. Counting bytes also suits scripts whose letters take more. */
const BYTES_PER_TOKEN = 4;

function measure(files: ProjectFiles, { text, ...place }: LoadedText): SentText {
  const bytes = Buffer.byteLength(text);
  const real = files.realPath(place.path) ?? "";
  // An import or a link can bring in anything, such as `.env`.
  const isShown = /\.(md|mdc|mdx|markdown)$/i.test(real) || (real === place.path && !place.importedBy);
  const show = () => (isShown ? maskSecrets(text) : undefined);
  return { ...place, bytes, tokens: Math.ceil(bytes / BYTES_PER_TOKEN), show };
}
