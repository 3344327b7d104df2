import fc from "fast-check";
import { expect, test } from "vitest";
import { findBlocks, writeBlocks } from "./blocks.ts";

const OPTIONS = { seed: Number(process.env.SEED ?? 2), numRuns: Number(process.env.RUNS ?? 1000) };

const PROSE = ["", " ", "words", "# Title", "---", "```", "<!-- note -->", "$&"];
const MARKERS = [
  "<!-- bylaw:begin a (edit there) -->",
  "<!-- bylaw:end a -->",
  "# bylaw:end+ a",
  "# bylaw:begin b",
  "# bylaw:end b",
];
const linesOf = (choices) => fc.array(fc.constantFrom(...choices), { maxLength: 6 });

const path = fc.constantFrom("AGENTS.md", ".gitignore");
const handWritten = fc.tuple(linesOf(PROSE), fc.constantFrom("\n", "\r\n")).map(([lines, end]) => lines.join(end));
const content = linesOf([...PROSE, ...MARKERS]).map((lines) => lines.join("\n").trim());
const blocks = fc.uniqueArray(fc.tuple(fc.constantFrom("a", "b", "c"), content), { selector: ([source]) => source });

const write = (file, text, wanted) => writeBlocks(file, text, findBlocks(text).blocks, new Map(wanted));

test("blocks read back as written, whatever they say, and their removal gives the original bytes", () => {
  const property = fc.property(path, handWritten, fc.array(blocks, { maxLength: 3 }), (file, original, versions) => {
    let text = original;
    for (const wanted of versions) {
      text = write(file, text, wanted);
      expect(findBlocks(text).blocks.map(({ source, content }) => [source, content])).toEqual(wanted);
      expect(write(file, text, wanted)).toBe(text);
    }
    expect(write(file, text, [])).toBe(original);
  });
  fc.assert(property, OPTIONS);
});

test("lines that a person puts around blocks stay whole and in order", () => {
  const gap = fc.constantFrom("\n", "\n\n");
  const property = fc.property(path, blocks, blocks, gap, gap, (file, first, second, above, below) => {
    const mine = first.map((_, index) => `mine ${index}`);
    const text = first.map((block, index) => mine[index] + above + write(file, "", [block]).trimEnd() + below).join("");
    const left = write(file, write(file, `${text}last\n`, second), []);
    expect(left.split("\n").filter(Boolean)).toEqual([...mine, "last"]);
  });
  fc.assert(property, OPTIONS);
});
