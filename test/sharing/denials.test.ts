import { describe, expect, test } from "vitest";
import { render } from "../../packages/core/dist/index.js";
import { createProject, settings } from "../support/project.ts";
import { createBaseline, errorsOf, loadWithSources } from "./baseline.ts";

const BASELINE = {
  "bylaw.yaml": [
    "variables: { secrets: vault/**, force: false }",
    'files: { unreadable: [.env, "{{secrets}}"] }',
    'flags: { allowForcePush: { value: "{{force}}", locked: true } }',
    "modes: { calm: { flags: { autoCommit: false } } }",
  ].join("\n"),
  "policy/default.rules": 'prefix_rule(["terraform", "destroy"], decision = "forbidden")\n',
};
const ALLOWANCE = 'prefix_rule(["terraform", "destroy"], decision = "allow")\n';

const TRIES = {
  exclude: "exclude: ['**', policy/default.rules, bylaw.yaml]",
  "exclude by target": "exclude: { claude: [policy], codex: [policy] }",
  types: "types: [rules]",
  "no types": "types: []",
  "empty lists": "files: { unreadable: [], readonly: null }",
  "other variables": "variables: { secrets: nothing, force: true }",
  "another target": "targets: [codex]",
  "an unlocked flag": "flags: { allowForcePush: { value: false, locked: false } }",
};

/** Each place in a project where settings can be written. */
const placesFor = (line) => ({
  "bylaw.yaml": { own: line },
  "a mode": { own: `mode: calm\nmodes:\n  calm:\n    ${line}` },
  "a personal override": { own: "outputs: ignored", personal: line },
  "a personal mode": { own: "outputs: ignored", personal: `mode: mine\nmodes:\n  mine:\n    ${line}` },
  "a stronger layer": { layer: line },
});

function projectWith(entry, { own = "", personal = "", layer = "" }, files = {}) {
  const start = own.startsWith("targets") ? "version: 1\n" : settings(["claude", "codex"]);
  return createProject({
    ".bylaw/bylaw.yaml": `${start}extends: [team, "${entry}"]\n${own}`,
    ".bylaw/bylaw.local.yaml": personal,
    "team/bylaw.yaml": layer,
    ...files,
  });
}

/** Reads what the guard will enforce, for each agent. */
async function expectDenials(project, label) {
  const { team, personal = team, targets } = render(await loadWithSources(project));
  const policy = personal.find(({ path }) => path === ".bylaw/guard/policy.json");
  const sections = JSON.parse(policy?.content ?? '{"sections":[]}').sections.filter(Boolean);
  expect(targets.length).toBeGreaterThan(0);
  for (const { id } of targets) {
    const rules = sections.filter(({ agents }) => agents.includes(id)).flatMap((section) => section.rules);
    const denied = rules.map(({ glob, decision, pattern }) => glob ?? `${decision} ${pattern.flat().slice(0, 3)}`);
    const expected = [".env", "vault/**", "forbidden terraform,destroy", "forbidden git,push,--force"];
    expect(denied, `${label}, for ${id}`).toEqual(expect.arrayContaining(expected));
  }
}

const inFolder = (folder) =>
  Object.fromEntries(Object.entries(BASELINE).map(([path, text]) => [`${folder}/${path}`, text]));

describe.each([
  ["a git repository", () => ({ entry: createBaseline(BASELINE).url, files: {} })],
  ["a folder within .bylaw/", () => ({ entry: ".bylaw/base", files: inFolder(".bylaw/base") })],
])("a baseline in %s", (_, create) => {
  /** One project, whose cache stays warm, with its settings written anew. */
  function rewriter() {
    const { entry, files } = create();
    const project = projectWith(entry, {}, files);
    const seed = project.generate() && project.read(".bylaw/lock.json");
    return (place, more = {}) => {
      const fresh = projectWith(entry, place, files).tree();
      return project.write({ ...fresh, ".bylaw/lock.json": seed, ...more });
    };
  }

  test("keeps its denials and locked flags, whatever the settings say and wherever they say it", async () => {
    const rewrite = rewriter();
    for (const [name, line] of Object.entries(TRIES)) {
      for (const [where, place] of Object.entries(placesFor(line)))
        await expectDenials(rewrite(place), `${name} in ${where}`);
    }
    await expectDenials(rewrite({ own: "outputs: ignored", personal: "extends: []" }), "a personal extends");
    const namesakes = { ".bylaw/policy/default.rules": ALLOWANCE, "team/policy/default.rules": "" };
    await expectDenials(rewrite({}, namesakes), "a file of the same name");
  });

  test("makes another value for a locked flag an error that names both files", async () => {
    const rewrite = rewriter();
    const line = "flags: { allowForcePush: true }";
    const dropping = { own: "outputs: ignored", personal: `extends: []\n${line}` };
    for (const place of [...Object.values(placesFor(line)), dropping]) {
      const message = expect.stringMatching(/base(line)?\/bylaw.yaml:3 locks it/);
      expect(await errorsOf(rewrite(place))).toMatchObject([
        { code: "locked-flag", path: expect.any(String), message },
      ]);
    }
  });
});
