import fs from "node:fs";
import { createRequire } from "node:module";
import { hostname } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { runInThisContext } from "node:vm";
import { vi } from "vitest";
import { REPOSITORY } from "../support/project.ts";

// The built CLI, run in this process: there are hundreds of points to try, and most of a run is Node's start.
const file = join(REPOSITORY, "packages/cli/dist/program.js");
const program = { exports: {} };
const require = createRequire(file);
const importModule = async (url) => ({ default: require(fileURLToPath(url)) });
runInThisContext(fs.readFileSync(file, "utf8"))(
  program,
  program.exports,
  require,
  file,
  join(file, ".."),
  importModule,
);

const CREATING = ["writeFileSync", "mkdirSync", "mkdtempSync", "renameSync", "symlinkSync"];
const CHANGING = [...CREATING, "unlinkSync", "rmdirSync", "rmSync", "chmodSync"];

/** Which calls fail, with what, and whether all later ones do too. After a kill, nothing more reaches the disk. */
export const FAULTS = {
  kill: { calls: CHANGING, code: "EKILLED", lasts: true },
  "full disk": { calls: CREATING, code: "ENOSPC", lasts: true },
  "no permission": { calls: CHANGING, code: "EACCES", lasts: false },
};

/** Runs a command, and with a fault fails its write number `at`. `isHit` is false if it has fewer writes. */
export async function bylaw(project, command, { calls = [], code, lasts } = {}, at = Infinity) {
  let count = 0;
  let isWithin = false;
  const spies = calls.map((name) => {
    const real = fs[name];
    return vi.spyOn(fs, name).mockImplementation((path, ...rest) => {
      if (isWithin || !String(path).startsWith(project.root)) return real(path, ...rest);
      isWithin = true;
      try {
        if (++count < at || (count > at && !lasts)) return real(path, ...rest);
        const isTorn = count === at && lasts && name === "writeFileSync";
        if (isTorn) real(path, rest[0].slice(0, rest[0].length >> 1), rest[1]);
        throw Object.assign(new Error(code), { code });
      } finally {
        isWithin = false;
      }
    });
  });
  const print = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  spies.push(vi.spyOn(process.stdout, "on").mockReturnThis(), vi.spyOn(process.stderr, "on").mockReturnThis());
  for (const name of ["HOME", "USERPROFILE", "LOCALAPPDATA", "GIT_CONFIG_NOSYSTEM"])
    vi.stubEnv(name, project.env[name]);

  await program.exports.main([...command.split(" "), "--root", project.root, "--json"], "0.0.0");
  const status = process.exitCode;
  process.exitCode = undefined;
  const printed = print.mock.calls.map(([text]) => text).join("");
  for (const spy of [...spies, print]) spy.mockRestore();
  vi.unstubAllEnvs();

  // A lock that is left names this process, which lives on. The command's own would have ended.
  if (project.exists(".bylaw/local/running")) project.write({ ".bylaw/local/running": `${2 ** 30} ${hostname()}` });
  return { status, isHit: count >= at, ...JSON.parse(printed) };
}
