import fc from "fast-check";
import { expect, test } from "vitest";
import { BylawError } from "../notice.ts";
import { normalizeGlobs } from "./globs.ts";

const normalize = (...written) => normalizeGlobs(written, () => ({ path: "rule.md", line: 2 }));

test.each([
  ["a/**, b/**", ["a/**", "b/**"]],
  ["src/*.{ts,tsx},lib/**", ["src/*.ts", "src/*.tsx", "lib/**"]],
  ["{a,b{1..2}}/x", ["a/x", "b1/x", "b2/x"]],
  ["{08..10}, {c..a}", ["08", "09", "10", "a", "b", "c"]],
  [
    "{app,pages}/[...slug]/{x}/*{,.test}.ts",
    ["app", "pages"].flatMap((top) => ["", ".test"].map((end) => `${top}/[...slug]/{x}/*${end}.ts`)),
  ],
  ["\\{a,b\\}", ["\\{a", "b\\}"]],
  ["./src/**, /src/**, src/", ["src/**"]],
  [".", ["**"]],
  [".env, .github/**", [".env", ".github/**"]],
  ["src\\api\\*.ts", ["src/api/*.ts"]],
  ["app/\\[id\\]/**", ["app/\\[id\\]/**"]],
  ["**/*.ts, !./test/", ["**/*.ts", "!test/**"]],
  ['a/**, "b/**"', ["a/**", "b/**"]],
  ["My Docs/**", ["My Docs/**"]],
  [" , ", []],
])("%s", (written, patterns) => {
  expect(normalize(written)).toEqual(patterns);
});

test.each(["../a", "a/../../b", "{a,..}/b", "!../a"])("%s is refused", (written) => {
  expect(() => normalize(written)).toThrow("can match no file");
});

test("a brace left open is refused", () => {
  expect(() => normalize("src/*.{ts,tsx")).toThrow("never closed");
});

test("braces expand to 1,000 patterns and no further", () => {
  expect(normalize("{1..1000}")).toHaveLength(1000);
  expect(normalize("{0..9}{0..9}{0..9}")).toHaveLength(1000);
  for (const pattern of ["{1..1001}", "{a,b}".repeat(10), "{a,b}".repeat(200), "{1..99999999999}", "{x,{1..1000}}"]) {
    expect(() => normalize(pattern)).toThrow("limit of 1,000");
  }
});

test("braces nest 64 deep and no further", () => {
  const nested = (depth) => `${"{a,".repeat(depth)}b${"}".repeat(depth)}`;
  expect(normalize(nested(64))).toEqual(["a", "b"]);
  expect(() => normalize(nested(65))).toThrow("limit of 64");
});

test("a pattern has at most 10,000 characters", () => {
  expect(normalize("a".repeat(10_000))).toHaveLength(1);
  expect(() => normalize("a".repeat(10_001))).toThrow("limit of 10,000");
});

test("any pattern is refused, or gives at most 1,000 that stay in the project", () => {
  const pieces = fc.constantFrom(..."{}{}[]()\\\"'`$!*/.a", "..", "{1..40}", "{a..z}", "{a,b}", "{,}", "{1..9..2}");
  const staysInBounds = (written) => {
    try {
      const patterns = normalize(written.join(""));
      return patterns.length <= 1000 && patterns.every((pattern) => !/^\/|(^|\/)\.\.(\/|$)/.test(pattern));
    } catch (error) {
      return error instanceof BylawError;
    }
  };
  fc.assert(fc.property(fc.array(pieces, { maxLength: 12 }), staysInBounds), { seed: 3, numRuns: 3000 });
});
