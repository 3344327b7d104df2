import { accessSync, constants, readdirSync, readFileSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { cleanText } from "@bylaw/core";
import { prefixesOf, type Repository } from "../git/repository.ts";

const IS_WINDOWS = process.platform === "win32";
const OWN_PROGRAMS = [
  "node_modules/.bin",
  ...[".venv", "venv"].map((name) => `${name}/${IS_WINDOWS ? "Scripts" : "bin"}`),
];
const ENDINGS = IS_WINDOWS ? [".exe", ".cmd", ".bat"] : [""];

/** What a project has set up and installed, in its own folder or in one above it within the repository. */
export class Toolbox {
  readonly #folders: string[];
  readonly #files: { name: string; path: string }[];
  readonly #texts = new Map<string, string>();
  /** The project's own programs come first. */
  readonly searchPath: string[];

  constructor(repository: Repository) {
    this.#folders = prefixesOf(repository).map((prefix) => join(repository.top, prefix));
    this.#files = this.#folders.flatMap((folder) =>
      readdirSync(folder).map((name) => ({ name, path: `${folder}/${name}` })),
    );
    const own = this.#folders.flatMap((folder) => OWN_PROGRAMS.map((place) => join(folder, place)));
    this.searchPath = [...own, ...(process.env.PATH ?? "").split(delimiter).filter(Boolean)];
  }

  has(name: RegExp): boolean {
    return this.#files.some((file) => name.test(file.name));
  }

  /** Does a file of that name hold this? */
  says(name: RegExp, sign: RegExp): boolean {
    return this.#files.some((file) => name.test(file.name) && sign.test(this.#read(file.path)));
  }

  /** The nearest JSON file at this path. One that is missing or broken is empty. */
  manifest(path = "package.json"): { version?: string; scripts?: Record<string, string>; [key: string]: unknown } {
    try {
      return Object(JSON.parse(this.#folders.map((folder) => this.#read(join(folder, path))).find(Boolean) ?? "{}"));
    } catch {
      return {};
    }
  }

  find(program: string): string | undefined {
    return this.searchPath.flatMap((folder) => ENDINGS.map((end) => join(folder, program + end))).find(isExecutable);
  }

  #read(path: string): string {
    const text = this.#texts.get(path) ?? readIfAny(path);
    this.#texts.set(path, text);
    return text;
  }
}

function readIfAny(path: string): string {
  try {
    return cleanText(readFileSync(path));
  } catch {
    return "";
  }
}

export function isExecutable(path: string): boolean {
  try {
    // Most places on the search path hold nothing, and an exception for each is slow.
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
