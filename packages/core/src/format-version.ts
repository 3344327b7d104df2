import { fail, type Position } from "./notice.ts";

/** The version of everything that users store: the source, the lock and backups. */
export const FORMAT_VERSION = 1;

/** A newer format may mean anything, so nothing more of it is read. */
export function refuseNewerFormat(version: unknown, locate: () => Position): void {
  if (!(Number(version) > FORMAT_VERSION)) return;
  fail({
    code: "newer-format",
    ...locate(),
    message: `this is format ${version}, and this version of Bylaw reads format ${FORMAT_VERSION}`,
    hint: "To read it, upgrade Bylaw.",
  });
}
