import type { Backup } from "@bylaw/core";
import { plural, printable } from "./style.ts";

const LOCKS = /^\.bylaw\/(local\/)?lock\.json$/;

export function describeBackup({ id, reason, files }: Backup): string {
  const saved = files.filter(({ path, kind }) => kind !== "absent" && !LOCKS.test(path));
  const example = saved[0] ? `: ${saved[0].path}${saved.length > 1 ? ", …" : ""}` : "";
  return printable(`${id}  before ${reason.padEnd(8)}  ${plural(saved.length, "file")}${example}`);
}
