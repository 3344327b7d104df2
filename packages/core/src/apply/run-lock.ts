import { lstatSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCodeOf, explainFailure } from "../project/file-errors.ts";
import { LOCAL_FOLDER } from "../project/layout.ts";

const RETRY_MS = 25;
/** After this long the holder is taken to be gone, for its process id may have passed to another program. */
const ABANDONED_MS = 60_000;
/** A holder that has not yet written its name was killed while taking the lock. */
const UNNAMED_MS = 1_000;

/** Runs `work` while no other Bylaw writes in this project. `folder` is the project's local folder. */
export async function exclusively<T>(folder: string, work: () => T): Promise<T> {
  const file = `${folder}/running`;
  while (!explainFailure("write", `${LOCAL_FOLDER}/running`, () => tryToTake(file))) await sleep(RETRY_MS);
  try {
    return work();
  } finally {
    explainFailure("write", `${LOCAL_FOLDER}/running`, () => rmSync(file, { force: true }));
  }
}

function tryToTake(file: string): boolean {
  try {
    writeFileSync(file, `${process.pid} ${hostname()}`, { flag: "wx" });
    return true;
  } catch (error) {
    if (errorCodeOf(error) !== "EEXIST") throw error;
  }
  if (isAbandoned(file)) rmSync(file, { force: true, recursive: true });
  return false;
}

function isAbandoned(file: string): boolean {
  try {
    const stats = lstatSync(file);
    if (!stats.isFile()) return true;
    const [pid, host] = readFileSync(file, "utf8").split(" ");
    if (Math.abs(Date.now() - stats.mtimeMs) > (host ? ABANDONED_MS : UNNAMED_MS)) return true;
    if (host === hostname()) process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return errorCodeOf(error) === "ESRCH";
  }
}
