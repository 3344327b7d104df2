import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { apply, planClean } from "../../packages/core/src/index.ts";
import { ALL_TARGETS, createProject, markdown, settings } from "../support/project.ts";
import { generate, planFor } from "./in-process.ts";
import { hooks, rule, SOURCE, scoped, servers } from "./story.ts";

const name = fc.constantFrom("a", "b", "c");
const word = fc.constantFrom("alpha", "beta", "gamma");
const words = fc.shuffledSubarray(["alpha", "beta", "gamma"]);
const orGone = (content) => fc.option(content, { nil: undefined, freq: 3 });
const file = (path, content) => fc.tuple(path, content).map(([key, value]) => ({ [key]: value }));
const at = fc.constant;

const sourceEdit = fc.oneof(
  file(
    name.map(rule),
    orGone(
      fc.oneof(
        word,
        word.map(scoped),
        word.map((body) => markdown("targets: [codex]", body)),
      ),
    ),
  ),
  file(
    name.map((id) => `.bylaw/agents/${id}.md`),
    orGone(word.map((body) => markdown("description: Helps", body))),
  ),
  file(at(".bylaw/skills/ship/notes.txt"), orGone(word)),
  file(at(".bylaw/mcp.yaml"), orGone(fc.dictionary(name, word).map(servers))),
  file(at(".bylaw/hooks.yaml"), orGone(words.map((list) => hooks(...list.map((task) => `scripts/run ${task}`))))),
  file(
    at(".bylaw/bylaw.yaml"),
    fc
      .tuple(fc.subarray(ALL_TARGETS, { minLength: 1 }), fc.constantFrom("committed", "ignored"), words)
      .map(([targets, outputs, deny]) => {
        const native = targets.includes("claude") ? { claude: { permissions: { deny } } } : {};
        return settings(targets, `outputs: ${outputs}\nnative: ${JSON.stringify(native)}`);
      }),
  ),
);

const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ source: sourceEdit }) },
  {
    weight: 3,
    arbitrary: fc.record({ hand: fc.constantFrom("add", "change", "delete"), file: fc.nat(999), place: fc.nat(999) }),
  },
  {
    weight: 1,
    arbitrary: fc.record({
      own: fc.constantFrom(".claude/rules/a.md", ".cursor/rules/b.mdc", "AGENTS.md", ".gitignore"),
    }),
  },
  {
    weight: 4,
    arbitrary: fc.record({
      run: fc.constantFrom("ask", "keep-current", "keep-current", "keep-incoming", "clean"),
      only: fc.constantFrom({}, {}, {}, { targets: ["claude"] }, { targets: ["codex"] }, { types: ["rules"] }),
    }),
  },
);

/** Puts a token where a person might, in a way that leaves the file valid. */
function editByHand(path, text, { hand, place }, token) {
  const forms = {
    json: { add: [/\{(?=\n)/g, `\n"${token}": 1,`], change: [/"command": "[^"]*(?="\s*[,}])/g, ` ${token}`] },
    toml: { add: [/\n/g, `# ${token}\n`], change: [/^command = "[^"]*/gm, ` ${token}`] },
    text: { add: [/\n/g, `${token}\n`], change: [/^(alpha|beta|gamma|Use tabs)/gm, ` ${token}`] },
  };
  const [pattern, inserted] = (forms[path.split(".").at(-1)] ?? forms.text)[hand];
  const offsets = [...text.matchAll(pattern)].map((match) => match.index + match[0].length);
  const offset = offsets[place % offsets.length];
  return offset === undefined ? text : text.slice(0, offset) + inserted + text.slice(offset);
}

const tokensIn = (texts) => new Set(texts.join("\n").match(/hand\d+x/g));

function tokensInBackup(project, id) {
  const folder = project.at(`.bylaw/local/backups/${id}/files`);
  return tokensIn(readdirSync(folder).map((copy) => readFileSync(`${folder}/${copy}`, "utf8")));
}

async function run(project, { run: choice, only }) {
  const before = project.tree();
  const options = { ...only, resolve: () => (choice === "ask" ? undefined : choice) };
  const planAgain = () => (choice === "clean" ? planClean(project.root, only) : planFor(project, options));
  const planned = await planAgain();
  if (planned.conflicts.length > 0) return expect(choice).toBe("ask");
  const { backup } = await apply(planned);

  const kept = tokensIn(Object.values(project.outputs()));
  const saved = choice === "keep-incoming" && backup ? tokensInBackup(project, backup) : new Set();
  expect([...tokensIn(Object.values(before))].filter((token) => !kept.has(token) && !saved.has(token))).toEqual([]);

  const { changes, records, conflicts, journal } = await planAgain();
  expect([[...changes, ...records].map(({ path }) => path), conflicts, journal]).toEqual([[], [], undefined]);
}

async function play(steps) {
  const project = createProject(SOURCE);
  await generate(project);
  for (const [index, next] of steps.entries()) {
    const token = `hand${index}x`;
    const paths = Object.keys(project.outputs());
    const path = paths[next.file % paths.length];
    if (next.source) project.write(next.source);
    else if (next.own) project.write({ [next.own]: `${token}\n` });
    else if (next.run) await run(project, next);
    else if (path)
      project.edit(path, (text) => (next.hand === "delete" ? undefined : editByHand(path, text, next, token)));
  }
  return project;
}

const SEED = Number(process.env.SEED ?? 2);
const RUNS = Number(process.env.RUNS ?? 20);

test("no hand-written text is lost, and a second run writes nothing", async () => {
  const steps = fc.array(step, { minLength: 5, maxLength: 25, size: "max" });
  const property = fc.asyncProperty(steps, async (list) => run(await play(list), { run: "keep-incoming", only: {} }));
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
});

test("without hand edits there is never a conflict, and clean leaves nothing", async () => {
  const steps = fc.array(
    step.filter(({ source, run }) => source || run),
    { minLength: 5, maxLength: 15, size: "max" },
  );
  const property = fc.asyncProperty(steps, async (list) => {
    const project = await play(list.map((next) => (next.run === "keep-incoming" ? { ...next, run: "ask" } : next)));
    expect(await generate(project)).toMatchObject({ conflicts: [], backupReason: undefined });
    await apply(await planClean(project.root));
    expect(project.outputs()).toEqual({});
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS / 2 });
});
