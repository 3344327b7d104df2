import type { Check } from "../run/check.ts";
import { testRunners, typeCheckers } from "../tools/project-checks.ts";
import { Toolbox } from "../tools/toolbox.ts";

const NEEDS = {
  testBeforeCommit: { find: testRunners, what: "test command", command: "tests" },
  typeChecking: { find: typeCheckers, what: "type checker", command: "types" },
};

/** The flag's tools do the work. With none of them, it would seem to hold while it checks nothing. */
export const somethingToRun = (flag: keyof typeof NEEDS): Check => ({
  stages: ["pre-commit"],
  inspect({ settings, repository }) {
    const { find, what, command } = NEEDS[flag];
    if (settings.gitHooks.commands.some(({ name }) => name === command)) return [];
    if (find(settings, new Toolbox(repository)).some(({ mode }) => mode !== "off")) return [];
    const hint = `Name one in bylaw.yaml, as "gitHooks: { commands: { ${command}: COMMAND } }".`;
    return [{ level: "warning", message: `${flag} is on, but Bylaw finds no ${what} here`, hint }];
  },
});
