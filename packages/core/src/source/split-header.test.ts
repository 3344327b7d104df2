import { expect, test } from "vitest";
import { splitHeader } from "./split-header.ts";

function split(text) {
  const notices = [];
  return { ...splitHeader(text, "rule.md", notices), codes: notices.map(({ code }) => code) };
}

test.each([
  ["a plain header", "---\na: 1\n---\n\nText\n", 2, 5],
  ["blank lines above it", "\n \n---\na: 1\n---\nText", 4, 6],
  ["spaces after the fences", "--- \na: 1\n---\t\nText", 2, 4],
  ["a long closing fence", "---\na: 1\n-----\nText", 2, 4],
])("%s", (_, text, headerLine, bodyLine) => {
  expect(split(text)).toEqual({ header: "a: 1", headerLine, body: "Text", bodyLine, codes: [] });
});

test("a header may be empty, or be all there is", () => {
  expect(split("---\n---\nText")).toMatchObject({ header: "", body: "Text" });
  expect(split("---\na: 1\n---")).toMatchObject({ header: "a: 1", body: "" });
});

test.each([
  "One\n\n---\n\nTwo\n\n---\n\nThree",
  "# Title\n---\nNote: this is text\n---",
  "Example:\n---\ndescription: x\n---",
  "    indented code",
  "---js\n{ a: process.exit(1) }\n---\nText",
])("%j is all body", (text) => {
  expect(split(text)).toMatchObject({ header: "", body: text, codes: [] });
});

test("a divider below the header is body", () => {
  expect(split("---\na: 1\n---\nOne\n---\nTwo").body).toBe("One\n---\nTwo");
});

test.each(["<!-- Note -->", "<!--\nNote\n-->", "# Title", "<!-- Note -->\n\n# Title"])(
  "%j above the header is kept",
  (above) => {
    expect(split(`${above}\n\n---\nglobs:\n  - a\n---\nText`)).toMatchObject({
      header: "globs:\n  - a",
      body: `${above}\n\nText`,
      codes: ["displaced-header"],
    });
  },
);

test("of two headers the first counts, and the second stays as text", () => {
  expect(split("---\nglobs: a\n---\n---\nglobs: b\n---\nText")).toMatchObject({
    header: "globs: a",
    body: "---\nglobs: b\n---\nText",
    codes: ["second-header"],
  });
});

test.each(["---\na: 1\nText", "---\na: 1\n--- Text", `---\na: 1${"\n".repeat(200)}b: 2\n---`])(
  "%j is never closed",
  (text) => {
    expect(() => split(text)).toThrow("never closed");
  },
);
