/** The code of a small adapter that writes each rule under `.NAME/`, and leaves a file `ran` beside itself. */
export const adapterModule = (name, { contract = 1 } = {}) => `
import { writeFileSync } from "node:fs";
writeFileSync(new URL("ran", import.meta.url), "");
export default {
  contract: ${contract},
  id: "${name}",
  name: "${name}",
  capabilities: { rules: { globs: "native", description: "native", manual: true, negatedGlobs: true } },
  paths: { home: ".${name}", rules: ".${name}/{name}.md" },
  detect: () => false,
  generate: ({ rules }) => ({
    files: rules.map((rule) => ({ kind: "file", type: "rules", path: ".${name}/" + rule.name + ".md", content: rule.body })),
  }),
};
`;

export const adapterPackage = (folder, code) => ({
  [`${folder}/package.json`]: JSON.stringify({ type: "module", exports: { ".": { import: "./main.js" } } }),
  [`${folder}/main.js`]: code,
});
