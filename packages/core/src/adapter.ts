import type { HookEvent, McpServer, NormalizedConfig, SourceType } from "./config.ts";
import type { Data, DataMap } from "./data.ts";
import type { Dialect } from "./dialect.ts";
import type { Imported } from "./import/contract.ts";
import type { Loaded, Situation } from "./loads/loaded.ts";
import type { NetworkCapabilities } from "./network/network-policy.ts";
import type { Notice } from "./notice.ts";
import type { PluginFormat } from "./plugin/format.ts";
import type { Decision } from "./policy.ts";

export const CONTRACT = 1;

/** One agent's formats. Nothing in the contract relies on identity, so an adapter may use its own copy of core. */
export interface Adapter<Paths extends AdapterPaths = AdapterPaths, Survey = unknown> {
  contract: 1;
  id: string;
  name: string;
  capabilities: Capabilities;
  paths: Paths;
  /** Is this agent used in the project? */
  detect(project: Project): boolean;
  /** Reads what `generate` must know about hand-written files. The result comes back as `context.survey`. */
  survey?(project: Project): Survey;
  /** Does no I/O. Core has taken out what the agent cannot express, and writes shared rules and skills itself. */
  generate(config: NormalizedConfig, context: GenerateContext<Paths, Survey>): Generated;
  /** For `bylaw export plugin`, where the agent has plugins. */
  plugin?: PluginFormat<GenerateContext<Paths, Survey>>;
  /** The agent's files as source. Core merges the agents' results, and passes over what Bylaw generated. */
  import?(project: Project): Imported | Promise<Imported>;
  /** What the client would load from the project's files: the model behind `bylaw audit`. `openScan` has the loops. */
  loads?(project: Project, situation: Situation): Loaded | Promise<Loaded>;
}

export function defineAdapter<Paths extends AdapterPaths, Survey = undefined>(
  adapter: Adapter<Paths, Survey>,
): Adapter<Paths, Survey> {
  return adapter;
}

/** A kind that is absent is one that the agent does not have. Core makes a notice of whatever falls outside. */
export interface Capabilities {
  rules?: {
    /** How a rule with globs arrives: the client loads it, or a line asks the model to read it. */
    globs: "native" | "pointer";
    /** The same, for a rule that the model picks by its description. */
    description: "native" | "pointer";
    /** Can a rule wait until the user names it? */
    manual: boolean;
    negatedGlobs: boolean;
    /** If so, core writes `?` for a comma within a glob. */
    splitsGlobsAtCommas?: boolean;
    /** Is the shared file all that it reads? Then core puts the pointers there, unless others would get them too. */
    sharedOnly?: boolean;
    /** Does the client put in the files that a rule lists, from the project root, as `imports` under `native`? */
    imports?: boolean;
  };
  skills?: {
    /** Given one name in two folders, does the client keep only the first? */
    onePerName: boolean;
    /** Does the adapter hide `context.strays.skills`? */
    hidesStrays?: boolean;
    /** Header keys that make the client pass over a skill. Core adds them to each that is not for it. */
    hiddenBy?: DataMap;
    /** Its own keys for `disable-model-invocation`, which core adds beside that one. `false` if it has none. */
    userOnlyBy?: DataMap | false;
    /** Does its own folder lose a name to the shared one and to other agents'? */
    ownFolderLoses?: boolean;
    maxDescription?: number;
  };
  commands?: {
    /** With `skill`, core turns each command into a skill that only the user can start. */
    form: "native" | "skill";
    /** Is `$ARGUMENTS` filled in? */
    arguments: boolean;
  };
  agents?: {
    keys: SubagentKey[];
    /** A regular expression for model names that belong to other agents and would fail here. */
    foreignModels?: string;
  };
  mcp?: {
    transports: McpServer["transport"][];
    cwd: boolean;
    /** Can the agent ask its user for `${input:ID}`? If not, core turns it into an environment variable. */
    inputs: boolean;
    /** Does it fill in `${workspaceFolder}` and `${userHome}`? If not, core writes `.` and `${HOME}`. */
    editorVariables?: boolean;
    /** What the model calls a server's tool, with `{server}` and `{tool}` to fill in. */
    toolName: string;
    /** Does it write `_` for each `-` in those two names? */
    hyphensAsUnderscores?: boolean;
  };
  hooks?: {
    /** The agent's name for each event that it has. */
    events: Partial<Record<HookEvent, string>>;
    /** Its further events, which pass through under their own names. */
    ownEvents: string[];
    /** With this, the guard enforces the policy in the agent, and translates for hooks. */
    dialect?: Dialect;
  };
  /** What the agent's own project settings can enforce. */
  policy?: {
    decisions: Decision[];
    /** Does an allowed command run outside the sandbox? Then it needs `allowOutsideSandbox`. */
    allowLiftsSandbox?: boolean;
    files?: boolean;
    networkRules?: boolean;
  };
  network?: NetworkCapabilities;
  /** Does it read its policy and hooks only from the folder that it starts in? */
  startFolderOnly?: boolean;
}

export type SubagentKey = "tools" | "disallowedTools" | "model" | "effort" | "readonly" | "skills" | "mcpServers";

/** Relative to the project root. `{name}` stands for an artifact's name. */
export interface AdapterPaths {
  /** The agent's folder. `outputDirs` moves it, with every path below it. */
  home: string;
  rules?: string;
  /** Where the text of a rule goes when the agent gets only a pointer to it. */
  onDemandRules?: string;
  /** A folder of Agent Skills. */
  skills?: string;
  agents?: string;
  commands?: string;
  mcp?: string;
  hooks?: string;
  /** Its own command and file rules, where they are not in `settings`. */
  policy?: string;
  /** A file in the syntax of `.gitignore` that keeps files from the agent. */
  ignore?: string;
  /** An instructions file of a fixed name, which leads the client to the others. */
  entry?: string;
  /** Takes `native`. The extension gives the format. */
  settings?: string;
  /** Takes `native` from `bylaw.local.yaml`. */
  personalSettings?: string;
  /** Places of no single agent that this one reads, and that core writes once for all their readers. */
  shared?: { instructions?: string; skills?: string };
  /** Other agents' places that the client also reads. Skills are looked up in its own, the shared, then these. */
  alsoReads?: ForeignPlace[];
}

export interface ForeignPlace {
  path: string;
  /** Keys that make this client pass over a file or an entry there. */
  hiddenBy?: DataMap;
  /** An environment variable that is set when this client runs a hook from there. */
  callerVariable?: string;
}

/** Another target whose client reads one of this adapter's places. */
export interface Guest extends ForeignPlace {
  target: string;
  /** The names of this kind that the guest has from its own files. */
  names: string[];
}

export interface GenerateContext<Paths extends AdapterPaths = AdapterPaths, Survey = unknown> {
  /** The adapter's paths, with `outputDirs` applied. */
  paths: Paths;
  survey: Survey;
  /** The bytes that core adds to each shared instructions file, whichever targets it is for. */
  sharedInstructions: Record<string, number>;
  /** The folder from which the client loads each of `config.skills`, by name. */
  skillFolders: Record<string, string>;
  /** The command for the agent's pre-tool hook, to run from the project root. Absent if nothing is restricted. */
  guard?: string;
  guests: { rules: Guest[]; agents: Guest[]; hooks: Guest[] };
  /** Where the other targets write, for a client that can be told to leave their files alone. */
  neighbours: AdapterPaths[];
  /** Names meant for other targets that this client finds in the places that they share. */
  strays: { skills: string[]; mcpServers: string[] };
}

export interface Generated {
  files: GeneratedFile[];
  /** Core fills in `target`. */
  notices?: Notice[];
}

export type OutputType = SourceType | "settings";

export type GeneratedFile = WholeFile | MarkedBlock | FileEntries;

export interface WholeFile {
  kind: "file";
  path: string;
  type: OutputType;
  /** Text has LF line ends and matches a CRLF checkout. Bytes are copied and compared exactly. */
  content: string | Uint8Array;
  executable?: boolean;
  parts?: Part[];
}

/** A stretch of a text file that people also write in. */
export interface MarkedBlock {
  kind: "block";
  path: string;
  type: OutputType;
  /** The source to edit. It also names the block, so it must be unique in the file. */
  source: string;
  content: string;
}

export type DataFormat = "json" | "toml" | "yaml";

export interface FileEntries {
  kind: "entries";
  path: string;
  type: OutputType;
  format: DataFormat;
  entries: Entry[];
  /** Keys without which the client ignores the file. They stay for as long as anything else is in it. */
  base?: DataMap;
}

/** The value of a key, or one item in the list at a key. */
export type Entry = { key: string[]; source?: string } & ({ value: Data; parts?: Part[] } | { item: Data });

/**
 * Whole lines that an output takes from another source file. Naming them lets the lock track each source apart,
 * so that branches which change different ones merge cleanly.
 */
export interface Part {
  source: string;
  text: string;
}

/** A read-only view that never leaves the project. */
export interface Project {
  exists(path: string): boolean;
  /** A text file without Bylaw's blocks, or undefined if there is none. */
  readHandWritten(path: string): string | undefined;
  /** Where a path leads once links are followed. */
  realPath(path: string): string | undefined;
  /** Files of this name in subfolders. In a very large project, only those near the root. */
  findNested(name: string): string[];
  /** The file at the end of a path, once links are followed. */
  read(path: string): { bytes: Uint8Array; executable: boolean } | undefined;
  /** Every file below a folder, sorted. Links are followed; one that leads nowhere is listed, and cannot be read. */
  listFiles(folder: string): string[];
  /**
   * Every file or folder of this name, the root's first. It searches the whole project, except within hidden
   * folders, installed packages, and projects of their own.
   */
  findAll(name: string): string[];
}
