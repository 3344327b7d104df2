import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { draftFiles, type FileDraft, type GitHooks, type Notice, type Plan } from "@bylaw/core";
import { type HooksPlace, locateHooks, openRepository, type Repository } from "../git/repository.ts";
import type { Stage } from "../stages.ts";
import type { Tool } from "../tools/tool.ts";
import type { Caller } from "./scripts.ts";

export type RunnerName = Exclude<GitHooks["runner"], "auto">;

/** A program that git's hooks hand over to, and that has committed files of its own. */
export interface Runner {
  name: RunnerName;
  isUsed(site: Site): boolean;
  install(site: Site, tools: Tool[]): void | Promise<void>;
  uninstall(site: Site): void | Promise<void>;
  /** Do its files call Bylaw at this stage? */
  isWired(site: Site, stage: Stage): boolean | Promise<boolean>;
  /** Does git start it at this stage, in this checkout? */
  isStarted(site: Site, stage: Stage): boolean;
}

interface SiteOptions {
  command?: string;
  force?: boolean;
  /** In place of the one that git uses. */
  hooksFolder?: string;
}

/** The files of one checkout that hooks are installed in, and the edits to them so far. */
export class Site {
  readonly repository: Repository & HooksPlace;
  readonly caller: Caller;
  /** The working tree, by paths from its top. */
  readonly tree: FileDraft;
  /** Where git looks for hooks, with links followed. */
  readonly hooksFolder: string;
  readonly notices: Notice[] = [];
  /** May a config that does not parse be replaced? */
  readonly force: boolean;
  needsBackup = false;
  readonly #root: string;
  #hooks?: { draft: FileDraft; prefix: string };

  constructor(root: string, { command, force = false, hooksFolder }: SiteOptions = {}) {
    const found = openRepository(root);
    const repository = { ...found, ...locateHooks(found), ...(hooksFolder && { hooksFolder }) };
    this.#root = root;
    this.repository = repository;
    this.caller = { prefix: repository.prefix, command };
    this.force = force;
    this.tree = draftFiles(root, repository.top);
    const [existing, rest] = splitAtExisting(repository.hooksFolder);
    this.hooksFolder = join(existing, rest);
  }

  /** Is the hooks folder this repository's alone? */
  get ownsHooksFolder(): boolean {
    const { top, commonFolder } = this.repository;
    const homes = [top, basename(commonFolder) === ".git" ? dirname(commonFolder) : commonFolder];
    return homes.some((home) => {
      const path = relative(realpathSync.native(home), this.hooksFolder);
      return path.split(sep)[0] !== ".." && !isAbsolute(path);
    });
  }

  readHook(name: string): ReturnType<FileDraft["read"]> {
    if (!this.ownsHooksFolder) return undefined;
    const { draft, prefix } = this.#openHooks();
    return draft.read(prefix + name);
  }

  /** Each byte is a character, so that any script can be edited and written back as it was. */
  hookText(name: string): string {
    const hook = this.readHook(name);
    return hook?.kind === "file" ? Buffer.from(hook.bytes).toString("latin1") : "";
  }

  writeHook(name: string, state: ReturnType<FileDraft["read"]>): void {
    const { draft, prefix } = this.#openHooks();
    draft.write(prefix + name, state);
  }

  plans(): Plan[] {
    return [...this.tree.plans(this.needsBackup ? "hooks install" : undefined), ...(this.#hooks?.draft.plans() ?? [])];
  }

  #openHooks() {
    const [existing, rest] = splitAtExisting(this.hooksFolder);
    this.#hooks ??= { draft: draftFiles(this.#root, existing), prefix: rest };
    return this.#hooks;
  }
}

/** The real path of the nearest folder that exists, and the way on from there. */
function splitAtExisting(folder: string, rest = ""): [string, string] {
  if (existsSync(folder) || dirname(folder) === folder) return [realpathSync.native(folder), rest];
  return splitAtExisting(dirname(folder), `${basename(folder)}/${rest}`);
}
