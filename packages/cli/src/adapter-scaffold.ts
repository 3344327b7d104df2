import { version as coreVersion } from "../../core/package.json";

const json = (data: object) => `${JSON.stringify(data, null, 2)}\n`;

/** The files of a new adapter package, by their paths in it. */
export function adapterScaffold(id: string): Record<string, string> {
  const name = id.replace(/(^|-)(.)/g, (_, gap, letter) => (gap ? " " : "") + letter.toUpperCase());
  return {
    "package.json": json({
      name: `bylaw-adapter-${id}`,
      version: "0.1.0",
      description: `The Bylaw adapter for ${name}.`,
      keywords: ["bylaw-adapter"],
      license: "MIT",
      type: "module",
      exports: { ".": { types: "./dist/index.d.ts", default: "./dist/index.js" } },
      files: ["dist"],
      scripts: { build: "tsc", test: "tsc && node --test contract.test.js", prepack: "tsc" },
      dependencies: { "@bylaw/core": `^${coreVersion}` },
      devDependencies: { typescript: "^5.9.0" },
    }),
    "tsconfig.json": json({
      compilerOptions: {
        target: "ES2023",
        module: "NodeNext",
        strict: true,
        skipLibCheck: true,
        declaration: true,
        outDir: "dist",
      },
      include: ["src"],
    }),
    "src/index.ts": adapterSource(id, name),
    "contract.test.js": `import { test } from "node:test";
import { contractTests } from "@bylaw/core/testing";
import adapter from "./dist/index.js";

for (const { name, run } of contractTests(adapter)) test(name, run);
`,
    "README.md": `# bylaw-adapter-${id}

Generates ${name}'s files from \`.bylaw/\`. Install it beside Bylaw, and add \`${id}\` to \`targets\` in \`.bylaw/bylaw.yaml\`.

\`\`\`sh
npm install --save-dev bylaw-adapter-${id}
\`\`\`
`,
    ".gitignore": "node_modules/\ndist/\n",
  };
}

const adapterSource = (
  id: string,
  name: string,
) => `import { type Adapter, defineAdapter, markdownFile, mcpJsonEntry, pathFor } from "@bylaw/core";
import { Findings, importMarkdown, importServers, importSkills, withNative } from "@bylaw/core/import";

const id = "${id}";

// Where the agent reads. If it reads the open standards, add:
// shared: { instructions: "AGENTS.md", skills: ".agents/skills" }
const paths = {
  home: ".${id}",
  rules: ".${id}/rules/{name}.md",
  skills: ".${id}/skills",
  mcp: ".${id}/mcp.json",
};

const adapter: Adapter<typeof paths> = defineAdapter({
  contract: 1,
  id,
  name: "${name}",
  paths,
  // Bylaw takes whatever is not listed here out of the config, and tells the user.
  capabilities: {
    rules: { globs: "native", description: "native", manual: true, negatedGlobs: true },
    skills: { onePerName: true },
    commands: { form: "skill", arguments: false },
    mcp: { transports: ["stdio", "http", "sse"], cwd: true, inputs: false, toolName: "{server}/{tool}" },
  },
  detect: (project) => project.exists(paths.home),

  // Bylaw writes the skills itself. The context's paths follow the user's outputDirs.
  generate(config, { paths }) {
    const rules = config.rules.map(({ name, source, description, globs, activation, native, body }) => {
      const scope = globs.length > 0 ? { globs } : { alwaysApply: activation === "always" };
      const content = markdownFile(source.path, { description, ...scope, ...native }, body);
      return { kind: "file", type: "rules", path: pathFor(paths.rules, name), content } as const;
    });
    const entries = config.mcpServers.map((server) => mcpJsonEntry("mcpServers", server));
    return { files: [...rules, { kind: "entries", type: "mcp", format: "json", path: paths.mcp, entries }] };
  },

  import(project) {
    const findings = new Findings(project);
    importMarkdown(findings, {
      kind: "rule",
      folder: ".${id}/rules",
      read: ({ header }) => ({ header: withNative(id, header, ["description", "globs", "alwaysApply"]) }),
    });
    importSkills(findings, id, paths.skills);
    importServers(findings, id, paths.mcp, { hasCwd: true });
    return findings;
  },
});

export default adapter;
`;
