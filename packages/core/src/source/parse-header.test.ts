import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { parseHeader, readSimpleHeader, repairHeader } from "./parse-header.ts";

const read = (header) => parseHeader(header, "rule.md", 2).data;

const WORDS = "a|Use when|y|No|on|null|Null|NULL|true|True|FALSE|e1|x.y|NaN|1|0x1F|é|it's|a, b|(x)|a/b|-".split("|");
const SIGNS = [..." ,:#'\"[]{}\\*&!|>%@`?~-\t\n"];
const piece = fc.oneof({ weight: 8, arbitrary: fc.constantFrom(...WORDS, " ") }, fc.constantFrom(...SIGNS));
const text = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(""));
const quoted = text.map((inner) => `"${inner}"`);
const list = fc
  .tuple(fc.array(quoted, { maxLength: 3 }), fc.constantFrom(",", ", "))
  .map(([items, comma]) => `[${items.join(comma)}]`);
const key = fc.constantFrom(..."description globs name argument-hint model x_y constructor null True y".split(" "));
const line = fc.tuple(key, fc.oneof(text, quoted, list)).map((pair) => pair.join(": "));
const header = fc.array(line, { minLength: 1, maxLength: 3 }).map((lines) => lines.join("\n"));

test("whatever the fast path reads, the yaml library reads the same, repaired or not", () => {
  let taken = 0;
  const agrees = (written) => {
    const fast = readSimpleHeader(written);
    if (!fast) return;
    taken++;
    expect(Object.entries(fast)).toEqual(Object.entries(parse(written)));
    expect(Object.entries(fast)).toEqual(Object.entries(parse(repairHeader(written))));
  };
  fc.assert(fc.property(header, agrees), { seed: 1, numRuns: 10_000 });
  expect(taken).toBeGreaterThan(1000);
});

test("a repair moves no line", () => {
  const keepsLines = (written) => repairHeader(written).split("\n").length === written.split("\n").length;
  fc.assert(fc.property(header, keepsLines), { seed: 2, numRuns: 3000 });
});

test.each([
  "Use when: x",
  "Ends in a colon:",
  "Ranks as #12",
  "It's for this: that",
  '"Quoted" at the start',
  "[beta] Try it",
  "*Always* do it",
  "`code` first",
  "@someone owns it",
  "- a dash",
  "{name} is filled in",
  "> 5 files: ask first",
])("the description %s is that text", (description) => {
  expect(read(`description: ${description}\npriority: high`)).toEqual({ description, priority: "high" });
});

test.each([
  ["description: >-\n  One: two\n  three", "One: two three"],
  ["description: |\n  One\n  two: x\n", "One\ntwo: x"],
  ["description: One\n  two: three", "One two: three"],
  ["description:\n  Use when: x\n  or y", "Use when: x or y"],
  ["description: Text # a comment", "Text"],
  ["description:\u00a0Copied from a page", "Copied from a page"],
])("%j is read whole", (written, description) => {
  expect(read(written).description.trim()).toBe(description);
});

test.each(["[a] <b>", "[a]", "[a, b]", "[a] [b]", "<file>"])("the argument hint %s is text", (hint) => {
  expect(read(`argument-hint: ${hint}`)).toEqual({ "argument-hint": hint });
});

test("a description by target stays a map", () => {
  const description = { default: "a", claude: "b" };
  expect(read("description: { default: a, claude: b }")).toEqual({ description });
  expect(read("description:\n  default: a\n  claude: b")).toEqual({ description });
});

test("a value from the fast path can still be located", () => {
  expect(parseHeader("name: a\nmodel: b", "a.md", 2).locate(["model"])).toEqual({ path: "a.md", line: 3, column: 1 });
});
