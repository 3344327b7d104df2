import { markFor } from "@bylaw/core";

export interface Step {
  command: string;
  /** A regular expression for the whole of a tool's name. */
  matcher?: string;
  /** In seconds. */
  timeout?: number;
  /** If it fails, the call is refused. */
  isGuard?: true;
}

const MARK = markFor(".bylaw/");

/**
 * Node takes a file without an extension for a module or a script, as the project's package.json says, so this is
 * valid as both. The guard comes last, and so judges an input as the hooks before it have rewritten it.
 */
const RUN_STEPS = `
Promise.all([import("node:child_process"), import("node:fs"), import("node:path")]).then(([child, fs, path]) => {
  const root = path.resolve(process.argv[1], "../../..");
  const payload = { cwd: process.cwd(), ...parse(fs.readFileSync(0, "utf8")) };
  const tool = (payload.preToolUse ?? payload.postToolUse)?.toolName;
  let answer = {};
  for (const { command, matcher, timeout, isGuard } of STEPS) {
    if (matcher && tool && !new RegExp(\`^(?:\${matcher})$\`).test(tool)) continue;
    const input = JSON.stringify(payload);
    const options = { shell: true, cwd: root, input, timeout: timeout && timeout * 1000, encoding: "utf8" };
    const { stdout, stderr } = child.spawnSync(command, options);
    if (stderr) console.error(stderr);
    const refusal = { cancel: true, errorMessage: "The policy guard did not run. It needs: bylaw generate" };
    const reply = parse(stdout) ?? (isGuard ? refusal : {});
    const context = [answer.contextModification, reply.contextModification].filter(Boolean).join("\\n");
    answer = { ...answer, ...reply, contextModification: context || undefined };
    if (answer.cancel) break;
    if (reply.overrideInput) payload.tool_call = { ...payload.tool_call, input: reply.overrideInput };
  }
  console.log(JSON.stringify(answer));
});

function parse(text) {
  try {
    return JSON.parse(text.trim());
  } catch {
    return undefined;
  }
}
`;

export function hookScript(steps: Step[]): string {
  const lines = steps.map((step) => `  ${JSON.stringify(step)},\n`).join("");
  return `#!/usr/bin/env node\n// ${MARK}\nconst STEPS = [\n${lines}];\n${RUN_STEPS}`;
}

/** The steps of a script that `hookScript` made. Undefined for any other. */
export function stepsIn(script: string): Step[] | undefined {
  const list = script.includes(MARK) ? /^const STEPS = (\[$.*?),\n\];$/ms.exec(script)?.[1] : undefined;
  try {
    return list ? JSON.parse(`${list}]`) : undefined;
  } catch {
    return undefined;
  }
}

/** The extension on Windows runs only this name. The CLI runs every spelling, by its first line if it has one. */
export const WINDOWS_SCRIPT = `#!/usr/bin/env true
# ${MARK}
# The first line keeps Cline's CLI from running the hooks twice.
& node ($PSCommandPath -replace '\\.ps1$')
`;
