import type { Project } from "../adapter.ts";
import type { SkillFile } from "../config.ts";
import type { Data, DataMap } from "../data.ts";
import type { Notice } from "../notice.ts";
import type { Decision, FileDenial } from "../policy.ts";

/** An agent's files, or another tool's, as source. Every file that was found is in `items` or in `left`. */
export interface Imported {
  items: ImportedItem[];
  left: LeftAlone[];
  notices?: Notice[];
}

/** Where something was found: a whole file, or with one of the other members, a part of it. */
export interface Origin {
  path: string;
  /** The way to a value in JSON, TOML or YAML. A number is an index into a list. */
  key?: (string | number)[];
  /** Whole lines of a text file, with LF line ends. */
  text?: string;
}

export interface LeftAlone extends Origin {
  /** Follows "left alone: ". */
  reason: string;
}

export type ImportedItem =
  | ImportedArtifact
  | ImportedInstructions
  | ImportedServer
  | ImportedInput
  | ImportedHook
  | ImportedCommandRule
  | ImportedPolicyFile
  | ImportedFileDenial
  | ImportedSetting
  | ImportedFile
  | ImportedNothing;

interface Found {
  from: Origin;
  /** Other files or entries that go into it. */
  also?: Origin[];
  /** The source that Bylaw generated it from. While that exists, it is not imported. */
  generatedFrom?: string;
}

export interface ImportedArtifact extends Found {
  kind: "rule" | "skill" | "agent" | "command";
  /** Core makes it a valid file name, and a free one. */
  name: string;
  /** In the source's format, with `targets`, `native` and values by target as they would be written there. */
  header: DataMap;
  body: string;
  /** The other files of a skill, which lie beside `from.path`. */
  files?: SkillFile[];
  /** Was it written for this agent alone? Otherwise the agents that have nothing of its name get it too. */
  isPrivate?: boolean;
}

/** A file of plain instructions, such as AGENTS.md. Core compares those of one folder, and keeps shared text once. */
export interface ImportedInstructions extends Found {
  kind: "instructions";
  /** The folder that it applies to. Empty for the whole project. */
  folder: string;
  /** A `borrowed` file is another agent's, and read as well. A `fallback` is read only where there is no other. */
  role?: "borrowed" | "fallback";
}

export interface ImportedServer extends Found {
  kind: "server";
  name: string;
  /** As in `mcp.yaml`. Core keeps a literal secret out of the source. */
  server: DataMap;
}

export interface ImportedInput extends Found {
  kind: "input";
  input: DataMap;
}

export interface ImportedHook extends Found {
  kind: "hook";
  event: string;
  /** As in `hooks.yaml`. Core limits an adapter's hook to its agent. */
  hook: DataMap;
}

export interface ImportedCommandRule extends Found {
  kind: "commandRule";
  pattern: (string | string[])[];
  /** An allowance would reach every agent, so it is never imported. */
  decision: Exclude<Decision, "allow">;
  justification?: string;
}

/** A file in the policy language. Core lifts its denials and prompts, and leaves the rest in place. */
export interface ImportedPolicyFile extends Found {
  kind: "policyFile";
  name: string;
}

export interface ImportedFileDenial extends Found, Pick<FileDenial, "access" | "glob"> {
  kind: "fileDenial";
}

/** A key of the agent's settings that Bylaw would otherwise write. It goes under `native`. */
export interface ImportedSetting extends Found {
  kind: "setting";
  key: string[];
  value: Data;
}

/** Any other file for the source, such as a hook's script. */
export interface ImportedFile extends Found, SkillFile {
  kind: "file";
  /** From `.bylaw/`. */
  path: string;
}

/** Something that adds nothing to the source, and that the outputs replace. */
export interface ImportedNothing extends Found {
  kind: "nothing";
  /** Follows "replaced: ". */
  reason: string;
}

/** Reads the source folder of another tool. */
export interface ToolReader {
  /** What `--from` calls it. */
  id: string;
  name: string;
  /** Does the project have this tool's source? Then that is the source, and `read` says what it generated. */
  detect(project: Project): boolean;
  read(project: Project, context: ToolContext): ToolSource | Promise<ToolSource>;
}

export interface ToolContext {
  /** The project's absolute path, for a config that has to be run. */
  root: string;
  /** Asks whether the project's code may run. `reason` completes "…, which needs your consent". */
  mayRun(path: string, reason: string): Promise<boolean>;
}

/** Items are taken as they are, for all targets unless they say otherwise. The tool's own folder is never changed. */
export interface ToolSource extends Imported {
  /** Keys of `bylaw.yaml`, such as `targets`, `variables` and `flags`. A key that the source already has is kept. */
  settings?: DataMap;
  /** What the tool generated. It is backed up and removed, and no adapter imports it. */
  outputs: ToolOutput[];
}

export interface ToolOutput extends Origin {
  /** The agent that it is for. It stays unless that is a target. Absent means that it goes in any case. */
  target?: string;
}

/** A value in a file, and where it is. */
export interface Located<T extends Data = Data> {
  from: Origin & { key: (string | number)[] };
  value: T;
}
