import { accessSync, constants, statSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";

const ENDINGS = process.platform === "win32" ? [".exe", ".cmd", ".bat", ""] : [""];

export const searchPath = () => (process.env.PATH ?? "").split(delimiter).filter(isAbsolute);

export function findProgram(name: string, folders = searchPath()): string | undefined {
  return folders.flatMap((folder) => ENDINGS.map((end) => join(folder, name + end))).find(isExecutable);
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
