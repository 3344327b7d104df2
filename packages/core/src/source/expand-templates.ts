import type { Artifact } from "../config.ts";
import { canonical, type DataMap } from "../data.ts";
import { collectErrors, fail, type Notice, reasonOf } from "../notice.ts";
import { type Placement, place } from "../render/place.ts";
import type { Target } from "../target.ts";
import type { SourceReader } from "./source-reader.ts";
import { templateHelpers } from "./template-helpers.ts";

const TYPES = ["rules", "skills", "agents", "commands"] as const;

/** A path helper's answer depends on placement, which depends on the expanded text. Two rounds nearly always agree. */
const MAX_ROUNDS = 4;

export async function expandTemplates(
  reader: SourceReader,
  targets: Target[],
  templates: Map<Artifact, number>,
  settings: DataMap,
): Promise<Target[]> {
  const untrusted: Notice[] = [];
  for (const [{ source }, line] of templates) {
    collectErrors(untrusted, () => reader.requireTrust({ ...source, line }, "this template runs code"));
  }
  reader.notices.push(...untrusted);
  if (templates.size === 0 || untrusted.length > 0) return targets;

  const ejs = (await import("ejs")).default;
  const variables = (settings.variables ?? {}) as DataMap;

  function expand(target: Target, placement: Placement, notices: Notice[]): Target {
    const common = {
      ...variables,
      variables,
      config: settings,
      target: target.id,
      ...templateHelpers(target, placement),
    };
    const expandOne = (type: string, artifact: Artifact): Artifact[] => {
      const line = templates.get(artifact);
      if (line === undefined) return [artifact];
      // The text is for a model, not a browser, so nothing is escaped.
      const options = {
        filename: `${reader.root}/${artifact.source.path}`,
        escape: (value: unknown) => `${value ?? ""}`,
      };
      try {
        const text = ejs.render(artifact.body, { ...common, type }, options);
        const body = text
          .replace(/\r\n?/g, "\n")
          .replace(/^\s*\n/, "")
          .trimEnd();
        // A rule with nothing to say to this target is not for it.
        return body === "" && type === "rules" ? [] : [{ ...artifact, body }];
      } catch (error) {
        collectErrors(notices, () => failTemplate(artifact, line, reasonOf(error), reader.root));
        return [artifact];
      }
    };
    const expanded = TYPES.map((type) => [type, target.config[type].flatMap((artifact) => expandOne(type, artifact))]);
    return { ...target, config: { ...target.config, ...Object.fromEntries(expanded) } };
  }

  let placement = place(targets);
  for (let round = 1; ; round++) {
    const notices: Notice[] = [];
    const expanded = targets.map((target) => expand(target, placement, notices));
    const next = place(expanded);
    if (round === MAX_ROUNDS || outline(next) === outline(placement)) {
      reader.notices.push(...notices);
      return expanded;
    }
    placement = next;
  }
}

function outline({ sharedRules, skillCopies }: Placement): string {
  const rules = sharedRules.map(({ path, rule }) => [path, rule.name]);
  return canonical([rules, skillCopies.map(({ folder, targets }) => [folder, targets])]);
}

/** EJS puts the line first, then an excerpt, then the cause. */
function failTemplate({ source }: Artifact, firstLine: number, report: string, root: string): never {
  const line = firstLine + Number(/^.*:(\d+)\n/.exec(report)?.[1] ?? 1) - 1;
  const cause = report.includes("while compiling ejs") ? report.split(` in ${root}`)[0] : report.split("\n\n").at(-1);
  fail({
    code: "invalid-template",
    ...source,
    line,
    message: `the template failed: ${cause}`,
    hint: 'Mend the code between <% and %>. For a literal "<%", write "<%%".',
  });
}
