import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { canonical, withValue } from "../data.ts";
import { loadEditor } from "./data-editor.ts";

const OPTIONS = { seed: Number(process.env.SEED ?? 2), numRuns: Number(process.env.RUNS ?? 200) };

const TRICKY = [
  '"',
  "'",
  '"""',
  "'''",
  "\\",
  "\n",
  "\r\n",
  "\t",
  " ",
  "#",
  "//",
  "/*",
  "---",
  ": ",
  "- ",
  ",",
  "=",
  "[a]",
  "{",
  "}",
];
const unit = fc.constantFrom(
  ...TRICKY,
  "true",
  "null",
  "1",
  "a",
  ".",
  "é",
  "😀",
  "\0",
  "\x7f",
  "\x85",
  "\u2028",
  "$&",
  "*a",
  "&",
);
const text = fc.string({ unit, maxLength: 5 });
const scalar = fc.oneof(
  text,
  text.map((line) => `${line}\n`),
  fc.integer(),
  fc.boolean(),
);
const list = fc.array(scalar, { maxLength: 3 });
const mapOf = (child) => fc.dictionary(text, child, { maxKeys: 3, noNullPrototype: true });
const value = fc.oneof(scalar, list, mapOf(fc.oneof(scalar, list, mapOf(scalar))));

/** Files as people write them. Each has a map at `map`, a list at `list`, and a comment that says "why". */
const FILES = {
  json: [
    '{\n  // why\n  "map": {\n    "a": 1\n  },\n  "list": [\n    1,\n    2\n  ]\n}\n',
    '{"map":{"a":1},"list":[1,2]} // why',
    '/* why */ {\n\t"map": {\n\t\t"a": "}", // "b": 2,\n\t},\n\t"list": [1, 2,],\n\n}\n\n',
    '{ "map": {}, "list": [ ] /* why */ }\n',
    '{\n    "map": {\n        // why\n    },\n    "list": [ /* , */ ]\n    // last\n}',
    '{ "map": { "a": 1 /* why */ }\n, "list": [ 1 // one\n          , 2\n          ]\n}\n',
  ],
  toml: [
    "# why\nlist = [1, 2]\n\n[map]\na = 1\n",
    "list = [\n  1, # why\n  2,\n]\nmap = {a=1, when=2020-01-01, f=1.0}",
    "#:schema x\nlist=[]\nmap.a = 1 # why\n[other]\nb = '''\n[map]\n'''\n\n\n",
    'list = [ \'a\' ]\n[ "map" . sub ] # why\n  a = "\\"#"\n[[rows]]\nb = 1\n[[rows]]\nb = 2\n# last',
    "map = {} # why\nlist = [{ a = 1 }]\n",
    "list = []\n[map] # why\n\n[other]\n",
  ],
  yaml: [
    "# why\nmap:\n  a: 1\nlist:\n  - 1\n  - 2\n",
    "---\nmap:\n    a:    'x'   # why\n\n\nlist:\n- a: 1\n  b: 2\n# last",
    "map: {a: 1} # why\nlist: [ 1,\n  2, ]\n...\n",
    "list: []\nmap: {}\ntext: |\n  # why\n  line\n\n",
    "map:\n  a: &x >-\n    folded\n  b: *x\n  empty:\n  # why\nlist:\n  -\n    - 1\nlast:\n",
    '{ "map": {}, "list": [] } # why\n',
  ],
};

describe.each(["json", "toml", "yaml"])("the %s editor", async (format) => {
  const editor = await loadEditor(format);
  const read = (file) => editor.parse(file, "file");
  const file = fc
    .tuple(fc.constantFrom(...FILES[format]), fc.constantFrom("\n", "\r\n"))
    .map(([lines, end]) => lines.replaceAll("\n", end));
  const key = text.map((name) => `new${name}`);
  const place = fc.oneof(fc.tuple(key), fc.tuple(fc.constant("map"), key), fc.constant(["list"]));
  const pathIn = (data, at) => (at[0] === "list" ? ["list", data.list.length] : at);

  test("adds, replaces and removes a value, and no other byte changes", () => {
    const property = fc.property(file, place, value, value, (original, at, first, second) => {
      const path = pathIn(read(original), at);
      const added = editor.set(original, path, first, "source");
      expect(canonical(read(added)), added).toBe(canonical(withValue(read(original), path, first)));
      expect(editor.remove(added, path)).toBe(original);
      if (original.includes("\r\n")) expect(added).not.toMatch(/(?<!\r)\n/);

      const replaced = editor.set(added, path, second, "source");
      expect(canonical(read(replaced)), replaced).toBe(canonical(withValue(read(original), path, second)));
      expect(editor.remove(replaced, path)).toBe(original);
    });
    fc.assert(property, OPTIONS);
  });

  test("gives the original bytes whichever of several keys goes first", () => {
    const entries = fc.uniqueArray(fc.tuple(fc.boolean(), key, value, fc.nat()), {
      selector: ([, name]) => name,
      maxLength: 4,
    });
    const property = fc.property(file, entries, (original, added) => {
      const pathOf = ([isNested, name]) => (isNested ? ["map", name] : [name]);
      const full = added.reduce((current, entry) => editor.set(current, pathOf(entry), entry[2]), original);
      const shuffled = added.toSorted((a, b) => a[3] - b[3]);
      expect(
        shuffled.reduce((current, entry) => editor.remove(current, pathOf(entry)), full),
        full,
      ).toBe(original);
    });
    fc.assert(property, OPTIONS);
  });

  test("keeps comments and every other value when it replaces or removes what a person has formatted", () => {
    const paths = fc.constantFrom(["list"], ["list", 0], ["map"]);
    const property = fc.property(file, paths, fc.option(value, { nil: undefined, freq: 2 }), (original, path, next) => {
      const edited = next === undefined ? editor.remove(original, path) : editor.set(original, path, next);
      expect(canonical(read(edited)), edited).toBe(canonical(withValue(read(original), path, next)));
      expect(edited).toContain("why");
    });
    fc.assert(property, OPTIONS);
  });

  test("starts a file, with the parents that a value needs", () => {
    const starts = fc.constantFrom(editor.empty, format === "json" ? "// why\n" : "# why\n");
    const property = fc.property(
      starts,
      fc.array(text, { minLength: 1, maxLength: 3 }),
      value,
      (start, path, added) => {
        expect(canonical(read(editor.set(start, path, added)))).toBe(canonical(withValue({}, path, added)));
      },
    );
    fc.assert(property, OPTIONS);
  });
});
