import type { WholeFile } from "../adapter.ts";
import type { Hook, NormalizedConfig, Rule, Skill } from "../config.ts";
import { markFor } from "../formats/mark.ts";
import type { Notice } from "../notice.ts";
import { GUARD_FOLDER } from "../project/layout.ts";
import { flatName } from "../source/names.ts";

/** Clients cut what one hook adds to the context, from about 10,000 characters. */
const MAX_CONTEXT = 8000;

/** For a plugin without rules: a hook says those that are always on, where one can, and the rest become skills. */
export function lowerRules(
  config: NormalizedConfig,
  canHook: boolean,
  report: (rule: Rule, notice: Pick<Notice, "code" | "message">) => void,
): { config: NormalizedConfig; files: WholeFile[] } {
  const said = config.rules.filter(({ activation }) => canHook && activation === "always");
  const picked = config.rules.filter((rule) => !said.includes(rule));
  for (const rule of said) report(rule, { code: "rule-as-hook", message: "a hook says this as each session starts" });
  for (const rule of picked) report(rule, { code: "rule-as-skill", message: "this is a skill for the model to pick" });

  const taken = new Set([...config.skills, ...config.commands].map(({ name }) => flatName(name)));
  const files = inPieces(said.map(({ body }) => body).join("\n\n")).map(scriptFor);
  const hooks = files.map(
    ({ path }): Hook => ({
      event: "sessionStart",
      command: `node ${path}`,
      source: { path: ".bylaw/rules" },
      native: {},
    }),
  );
  const skills = [...config.skills, ...picked.map((rule) => asSkill(rule, taken))];
  return { config: { ...config, rules: [], skills, hooks: [...hooks, ...config.hooks] }, files };
}

function inPieces(text: string): string[] {
  const piece = new RegExp(`[^]{1,${MAX_CONTEXT}}$|[^]{1,${MAX_CONTEXT}}\\n|[^]{1,${MAX_CONTEXT}}`, "gu");
  return (text.match(piece) ?? []).filter((part) => part.trim());
}

function scriptFor(additionalContext: string, index: number): WholeFile {
  const reply = JSON.stringify({ hookSpecificOutput: { hookEventName: "SessionStart", additionalContext } }, null, 2);
  const content = `// ${markFor(".bylaw/rules")}\nconsole.log(JSON.stringify(${reply}));\n`;
  return { kind: "file", type: "rules", path: `${GUARD_FOLDER}/rules-${index + 1}.cjs`, content };
}

function asSkill({ name, description, activation, globs, source, body }: Rule, taken: Set<string>): Skill {
  let unique = `rule-${flatName(name)
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")}`
    .slice(0, 56)
    .replace(/-$/, "");
  for (let count = 2, base = unique; taken.has(unique); count++) unique = `${base}-${count}`;
  taken.add(unique);
  const when = { always: "Read this before any work.", globs: `Read this before you work on ${globs.join(", ")}.` };
  const sentences = [
    activation === "always" || activation === "globs" ? when[activation] : "",
    description ?? `The rule "${name}".`,
  ];
  const header = activation === "manual" ? { "disable-model-invocation": true } : {};
  return { name: unique, description: sentences.join(" ").trim(), source, body, header, native: {}, files: [] };
}
