// Builds the site in site/dist from the README, docs/, the catalog and the packages' types. Needs a built checkout.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Application } from "typedoc";
import { build } from "vitepress";

const at = (path) => fileURLToPath(new URL(path, import.meta.url));
const read = (path) => readFileSync(at(path), "utf8");
const pages = at(".pages");

function write(path, text) {
  mkdirSync(dirname(join(pages, path)), { recursive: true });
  writeFileSync(join(pages, path), text);
}

/** The pages keep their places, so that the links between them work here as they do in the repository. */
function copyManual() {
  cpSync(at("../docs"), join(pages, "docs"), { recursive: true });
  const readmes = readdirSync(at("../packages")).map((name) => `packages/${name}/README.md`);
  for (const path of ["SECURITY.md", "README.md", ...readmes]) write(path, read(`../${path}`));
  write("index.md", read("../README.md"));
  const listed = [...read("../README.md").matchAll(/^\| \[(.+?)\]\((.+?)\.md\)/gm)];
  return listed.map(([, text, link]) => ({ text, link: `/${link}` }));
}

function writeCatalog() {
  const listing = execFileSync(process.execPath, [at("../packages/cli/bin/bylaw.js"), "list", "--available", "--json"]);
  const folder = "../packages/catalog/dist/content/templates";
  const files = readdirSync(at(folder), { recursive: true }).map((path) => path.replaceAll("\\", "/"));
  const FOLDERS = { policy: "policy", mcp: "mcp" };
  const links = JSON.parse(listing).items.map(({ kind, name, description, version }) => {
    const own = new RegExp(`^${FOLDERS[kind] ?? `${kind}s`}/${name}(/.+)?\\.\\w+$`);
    const sections = files
      .filter((path) => own.test(path))
      .sort()
      .map((path) => `## ${path}\n\n\`\`\`\`\`${languageOf(path)}\n${read(`${folder}/${path}`)}\`\`\`\`\``);
    if (sections.length === 0) throw new Error(`the ${kind} ${name} has no files`);
    const install = `\`\`\`sh\nbylaw add ${kind} --template ${name}\n\`\`\``;
    write(
      `catalog/${kind}/${name}.md`,
      [`# ${name}`, description, `Version ${version}.`, install, ...sections].join("\n\n"),
    );
    return { kind, text: name, link: `/catalog/${kind}/${name}` };
  });
  const kinds = [...new Set(links.map(({ kind }) => kind))];
  return kinds.map((text) => ({ text, collapsed: true, items: links.filter(({ kind }) => kind === text) }));
}

const languageOf = (path) =>
  path
    .replace(/.*\./, "")
    .replace("rules", "python")
    .replace(/^[mc]js$/, "js");

async function writeApi() {
  const entries = readdirSync(at("../packages")).flatMap((folder) => {
    const { name, exports } = JSON.parse(read(`../packages/${folder}/package.json`));
    return Object.entries(exports).flatMap(([entry, { types }]) =>
      types ? { name: name + entry.slice(1), file: at(`../packages/${folder}/${types}`) } : [],
    );
  });
  write(
    "tsconfig.json",
    JSON.stringify({ extends: at("../tsconfig.json"), include: [], files: entries.map(({ file }) => file) }),
  );
  const typedoc = await Application.bootstrapWithPlugins({
    entryPoints: entries.map(({ file }) => file.replaceAll("\\", "/")),
    tsconfig: join(pages, "tsconfig.json"),
    plugin: ["typedoc-plugin-markdown"],
    out: join(pages, "api"),
    router: "module",
    name: "API",
    readme: "none",
    entryFileName: "index",
    hidePageHeader: true,
    disableSources: true,
    skipErrorChecking: true,
    logLevel: "Error",
  });
  const project = await typedoc.convert();
  // TypeDoc names a module after its file.
  for (const module of project.children) {
    module.name = entries.find(
      ({ file }) => file.replaceAll("\\", "/") === project.getSymbolIdFromReflection(module).fileName,
    ).name;
  }
  await typedoc.generateOutputs(project);
  rmSync(join(pages, "tsconfig.json"));
  return entries
    .map(({ name }) => ({ text: name, link: `/api/${name}` }))
    .filter(({ link }) => existsSync(join(pages, `${link}.md`)));
}

rmSync(pages, { recursive: true, force: true });
const sidebar = [
  { text: "Manual", items: copyManual() },
  { text: "Catalog", collapsed: true, items: writeCatalog() },
  { text: "API", collapsed: true, items: await writeApi() },
];
const config = {
  title: "Bylaw",
  description: JSON.parse(read("../package.json")).description,
  outDir: at("dist"),
  // A template's paragraphs are single lines.
  head: [["style", {}, ".vp-doc [class*=language-] pre code { white-space: pre-wrap; width: auto }"]],
  // The pages are plain Markdown, in which `<NAME>` and `{{name}}` are text.
  markdown: { attrs: { disable: true } },
  themeConfig: { sidebar, search: { provider: "local" }, outline: [2, 3] },
};
write(
  ".vitepress/config.mjs",
  `const config = ${JSON.stringify(config)};
config.markdown.config = ({ renderer: { rules } }) => {
  for (const name of ["text", "code_inline"]) {
    const render = rules[name];
    rules[name] = (...args) => render(...args).replaceAll("{{", "&#123;&#123;");
  }
};
export default config;`,
);
await build(pages);
