import type { Guard, Notice, PolicyRules } from "@bylaw/core";
import { compilePolicy, findIneffectiveRules, loadPolicy, type Position, printRule } from "@bylaw/execpolicy";

const sourceOf = ({ file, line, column }: Position) => ({ path: file, line, column });

const positioned = <T extends { source: PolicyRules["commands"][number]["source"] }>(definition: T) => {
  const { path, line = 1, column = 1 } = definition.source;
  return { ...definition, position: { file: path, line, column } };
};

export const readRules: Guard["readRules"] = ({ path, text }) => {
  const { policy, errors } = loadPolicy([{ file: path, text }]);
  const { rules = [], hostExecutables = [], networkRules = [] } = policy ?? {};
  return {
    rules: {
      commands: rules.map(({ position, ...rule }) => ({ ...rule, text: printRule(rule), source: sourceOf(position) })),
      hostExecutables: hostExecutables.map(({ position, ...host }) => ({
        ...host,
        text: printRule(host),
        source: sourceOf(position),
      })),
      networkRules: networkRules.map(({ position, ...rule }) => ({
        ...rule,
        text: printRule(rule),
        source: sourceOf(position),
      })),
    },
    notices: errors.map(
      ({ message, hint, ...at }): Notice => ({
        code: "invalid-policy",
        level: "error",
        ...sourceOf(at),
        message,
        hint,
      }),
    ),
  };
};

export function review({ commands, hostExecutables }: PolicyRules): Notice[] {
  const policy = compilePolicy({ rules: commands.map(positioned), hostExecutables: hostExecutables.map(positioned) });
  return findIneffectiveRules(policy).map(({ code, message, hint, ...at }) => ({
    // A repeated rule does no harm, and two layers may well both have it.
    ...(code === "redundant"
      ? { code: "redundant-rule", level: "info" }
      : { code: "ineffective-rule", level: "warning" }),
    ...sourceOf(at),
    message,
    hint,
  }));
}
