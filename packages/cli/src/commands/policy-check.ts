import { readFileSync, statSync } from "node:fs";
import { BylawError } from "@bylaw/core";
import { checkCommand, loadPolicy, type Policy } from "@bylaw/execpolicy";
import { loadSource } from "../open-source.ts";
import { type CommonOptions, type Outcome, refuse } from "../outcome.ts";
import { policyOf } from "../project-policy.ts";

interface CheckOptions extends CommonOptions {
  rules?: string[];
  policy?: string[];
  pretty?: boolean;
  resolveHostExecutables?: boolean;
}

const MAX_MIB = 8;

/** Has the output and the exit codes of `codex execpolicy check`, 2 for a missing command among them. */
export async function check(options: CheckOptions, ...words: string[]): Promise<Outcome> {
  if (words.length === 0) {
    const [message, hint] = ["no command was given", "Add its words, as in: bylaw policy check git push"];
    return { exitCode: 2, data: { type: "error" }, notices: [{ code: "usage", level: "error", message, hint }] };
  }
  const files = [...(options.rules ?? []), ...(options.policy ?? [])];
  const policy = files.length > 0 ? policyIn(files) : policyOf((await loadSource(options)).team);
  const result = checkCommand(policy, words, options);
  return {
    data: { type: "policy-check" },
    text: JSON.stringify(result, null, options.pretty ? 2 : 0),
    isTextJson: true,
  };
}

function policyIn(files: string[]): Policy {
  const { policy, errors } = loadPolicy(files.map((file) => ({ file, text: readAsCodexDoes(file) })));
  if (policy) return policy;
  throw new BylawError(
    errors.map(({ file, message, ...rest }) => ({
      code: "invalid-policy",
      level: "error",
      path: file,
      message: `failed to parse policy at ${file}: ${message}`,
      ...rest,
    })),
  );
}

/** A file that Codex would refuse for its encoding must not pass here. */
function readAsCodexDoes(file: string): string {
  try {
    if (statSync(file).size > MAX_MIB * 2 ** 20) throw new Error(`it is larger than the limit of ${MAX_MIB} MiB`);
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(readFileSync(file));
  } catch (error) {
    const message = `failed to read policy at ${file}: ${(error as Error).message}`;
    refuse("invalid-policy", message, "Check the path, and that the file is UTF-8.");
  }
}
