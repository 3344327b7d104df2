import type { Skill } from "../config.ts";
import type { Audience } from "./per-target.ts";
import { type MarkdownSource, nameByTarget, type Resolved, readArtifact } from "./read-artifact.ts";
import { skillSchema } from "./schemas.ts";

// Keys of published skills that would otherwise look like slips for ours.
const FORM = {
  schema: skillSchema,
  passes: ["mode", "models", "templates", "target", "versions", "managed_by", "managed-by"],
};

const PORTABLE_NAME = /^(?=.{1,64}$)[a-z0-9]+(-[a-z0-9]+)*$/;

/** Reads SKILL.md. The caller adds the folder's other files. */
export function readSkill(markdown: MarkdownSource, folder: string, audience: Audience): Resolved<Skill> {
  return readArtifact(markdown, folder, FORM, audience, (artifact, reading): Skill => {
    const { values, all, locate } = reading;
    const called = nameByTarget(markdown, reading) ?? folder;
    const warn = (message: string, hint: string) =>
      audience.notices.push({ code: "skill-name", level: "warning", ...locate("name"), message, hint });
    if (values.name !== undefined && values.name !== called) {
      warn(`the skill is called "${folder}", after its folder, not "${values.name}"`, "Make the two the same.");
    }
    if (!PORTABLE_NAME.test(called)) {
      const hint = "Use at most 64 lower-case letters, digits and single hyphens.";
      warn(`"${called}" is not a valid skill name, so some clients drop the skill`, hint);
    }
    const { name, description, targets, template, native, managedBy, ...header } = all;
    // The stamp is for Bylaw, and the Agent Skills validator refuses it. A published skill's own version is passed on.
    if (managedBy) delete header.version;
    return { ...artifact, name: called, description: values.description.trim(), header, files: [] };
  });
}
