import type { Project } from "../adapter.ts";
import type { Data } from "../data.ts";
import type { Position } from "../notice.ts";
import { type HookTable, loadHooks } from "./hooks.ts";
import { type InstructionTable, loadInstructions } from "./instructions.ts";
import { type ListingTable, loadListings } from "./listings.ts";
import type { Fault, Listing, LoadedHook, LoadedServer, LoadedText, Situation } from "./loaded.ts";
import { findFiles, type Place } from "./places.ts";
import { ProjectFiles } from "./project-files.ts";
import { type ConfigFile, type ConfigSyntax, readConfig } from "./read-config.ts";
import { globMatcher, patternsIn } from "./scope.ts";
import { loadServers, type ServerTable } from "./servers.ts";
import { Session } from "./session.ts";

/** Plays one client's start in a project, from tables that say where it looks and how it reads. */
export class Scan {
  readonly #session: Session;

  constructor(project: Project, situation: Situation, agent: string) {
    this.#session = new Session(ProjectFiles.of(project), situation, agent);
  }

  /** All that the scan has had to say so far. */
  get notices() {
    return this.#session.notices;
  }

  /** The files in a place, from the root downwards. */
  find(place: Place) {
    return findFiles(this.#session, [place]);
  }

  /** A text file, if there is one. */
  markdown(path: string) {
    return this.#session.files.markdown(path);
  }

  /** The same for a file that the client loads, which gets a notice if it cannot be read. */
  open(path: string) {
    return this.#session.open(path);
  }

  /** Tests a path from the project root against the globs of a setting. Only those that start at any depth can match. */
  matcher(globs: (Data | undefined)[]): (path: string) => boolean {
    return globMatcher(globs.flatMap(patternsIn).filter((glob) => glob.startsWith("**/")));
  }

  warn(code: string, position: Position, fault: Fault, level?: "info"): void {
    this.#session.warn(code, position, fault, level);
  }

  /** The JSON or TOML files in a place that the client can parse. The others get a notice, as does a secret. */
  configs(place: Place, syntax: ConfigSyntax = {}): ConfigFile[] {
    return this.find(place).flatMap(({ path }) => readConfig(this.#session, path, syntax) ?? []);
  }

  instructions(table: InstructionTable): LoadedText[] {
    return loadInstructions(this.#session, table);
  }

  skills(table: ListingTable): Listing[] {
    return loadListings(this.#session, "skill", table);
  }

  subagents(table: ListingTable): Listing[] {
    return loadListings(this.#session, "subagent", table);
  }

  hooks(files: ConfigFile[], table: HookTable): LoadedHook[] {
    return loadHooks(this.#session, files, table);
  }

  servers(files: ConfigFile[], table: ServerTable): LoadedServer[] {
    return loadServers(this.#session, files, table);
  }

  /** Warns of files that look meant for the client, and that nothing it has loaded so far is, or mentions. */
  misplaced(code: string, place: Place, fault: Fault): void {
    for (const { path } of this.find(place)) {
      if (!/\/readme\.md$/i.test(path) && !this.#session.knowsOf(path)) this.#session.warn(code, { path }, fault);
    }
  }
}
