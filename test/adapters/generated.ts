import { createProject, settings } from "../support/project.ts";

/** A generated project. `notices` has "code path" for each one that names the first target. */
export function generatedFor(targets, files, moreSettings = "") {
  const project = createProject({ ".bylaw/bylaw.yaml": settings(targets, moreSettings), ...files });
  const own = project.generate().notices.filter(({ target }) => target === targets[0]);
  return { ...project, notices: own.map(({ code, path }) => `${code} ${path.replace(".bylaw/", "")}`).sort() };
}

export const servers = (mcpServers, inputs) => ({ ".bylaw/mcp.yaml": JSON.stringify({ mcpServers, inputs }, null, 2) });

/** Raw, so that the commands reach the adapters as they are. `test/policy` has the hooks that the guard runs. */
export function hooks(events) {
  const raw = (_, value) => (value?.command ? { ...value, raw: true } : value);
  return { ".bylaw/hooks.yaml": JSON.stringify({ hooks: events }, raw, 2) };
}

/** One `preToolUse` hook for each matcher. */
export const matching = (matchers) => hooks({ preToolUse: matchers.map((matcher) => ({ matcher, command: "check" })) });
