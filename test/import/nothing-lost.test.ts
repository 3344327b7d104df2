import { expect, test } from "vitest";
import { count, imported } from "./imported.ts";
import { seeded } from "./seeded.ts";

const READERS = {
  "AGENTS.md": ["codex", "cursor", "copilot"],
  "CLAUDE.md": ["claude", "cursor", "copilot"],
  ".cursorrules": ["cursor"],
  ".github/copilot-instructions.md": ["copilot"],
};

const FORMS = [
  (id) => `Sentence ${id}.`,
  (id) => `## Heading ${id}\n\nText under it ${id}.`,
  (id) => `### List ${id}\n- First ${id}\n  - Inner ${id}\n- Second ${id}`,
  (id) => `Run this ${id}:\n\n\`\`\`sh\n# comment ${id}\n\nmake ${id}\n\`\`\``,
  (id) => `1. Step ${id}\n2. Next ${id}`,
  (id) => `| Table ${id} |\n|---|\n| Row ${id} |`,
  (id) => `Never ${id}:\n- This ${id}`,
  (id) => `## Empty ${id}`,
  (id) => `<!-- Note ${id}\n\nMore ${id} -->\n\n---`,
];

test("however instructions overlap, each agent still gets every line that it read", async () => {
  for (const { seed, pick, some } of seeded(25)) {
    const sections = Array.from({ length: 10 }, (_, id) => pick(...FORMS)(`<${id}>`));
    const files = Object.fromEntries(
      some(...Object.keys(READERS)).map((path) => [path, some(...sections).join("\n\n")]),
    );
    const project = await imported(files);

    for (const [path, text] of Object.entries(files)) {
      for (const agent of READERS[path]) {
        const lines = project.alwaysOn(agent).split("\n");
        expect(
          text.split("\n").filter((line) => line && !lines.includes(line)),
          `${agent}, seed ${seed}`,
        ).toEqual([]);
      }
    }
    for (const agent of ["claude", "codex"]) {
      const sentences = sections.filter((section) => section.startsWith("Sentence"));
      expect(
        sentences.filter((sentence) => count(project.alwaysOn(agent), sentence) > 1),
        `seed ${seed}`,
      ).toEqual([]);
    }
  }
});
