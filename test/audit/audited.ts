import { join } from "node:path";
import { BUILT_IN } from "../../packages/cli/src/adapters.ts";
import { audit } from "../../packages/core/dist/index.js";
import { markdown, openFolder, scratchFolder } from "../support/project.ts";

/** A repository with no source. */
export const handWritten = (files) => openFolder(join(scratchFolder(), "project")).write({ ".git/HEAD": "", ...files });

/** `found(code)` has "level path:line target" for each finding of that code, and `loaded` the paths that arrive. */
export async function audited(project, options = {}) {
  const report = await audit({ root: project.root, adapters: BUILT_IN, ...options });
  const describe = ({ level, path, line, target }) => [level, `${path}:${line}`, target].filter(Boolean).join(" ");
  const agent = (id) => report.agents.find((one) => one.id === id);
  return {
    ...report,
    agent,
    found: (code) => report.findings.filter((finding) => finding.code === code).map(describe),
    warnings: report.findings.filter(({ level }) => level === "warning"),
    loaded: (id, when = "start") =>
      agent(id).instructions.flatMap(({ path, arrives }) => (arrives === when ? path : [])),
  };
}

export const skill = (name, more = "") => markdown(`name: ${name}\ndescription: Does a thing${more}`, "Steps.");

/** Put together here, so that no scanner takes this file for a leak. */
export const TOKEN = ["ghp", "a1B2c3D4e5F6g7H8i9J0k1L2m3N4o5P6q7R8"].join("_");
