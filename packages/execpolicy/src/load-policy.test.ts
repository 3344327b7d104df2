import fc from "fast-check";
import { expect, test } from "vitest";
import { checkCommand, findIneffectiveRules, loadPolicy, printRule } from "./index.ts";

const load = (...texts) => loadPolicy(texts.map((text, index) => ({ file: `${"ab"[index]}.rules`, text })));

const SAMPLE = `def forbid(words, why = None):
    prefix_rule(words.split(), "forbidden", justification = why or f"No {words}")

for verb in ["push", "pull"]:
    forbid("git %s" % verb)
prefix_rule(
    pattern = [["npm", "pnpm"], "test"],  # both
    match = ["npm test -- -u", ["pnpm", "test"]],
    not_match = ["npm install"],
)
network_rule(host = "Example.com:443", protocol = "https", decision = "deny")
`;

test("files are merged, and a rule's position is the top-level call that made it", () => {
  const { policy } = load(SAMPLE, '\n\nprefix_rule(["ls"])');
  expect(policy.rules.map(({ pattern, position }) => [pattern, Object.values(position).join(":")])).toEqual([
    [["git", "push"], "a.rules:5:5"],
    [["git", "pull"], "a.rules:5:5"],
    [[["npm", "pnpm"], "test"], "a.rules:6:1"],
    [["ls"], "b.rules:3:1"],
  ]);
  expect(policy.networkRules).toMatchObject([{ host: "example.com", protocol: "https", decision: "forbidden" }]);
});

test("CRLF gives the same policy", () => {
  expect(load(SAMPLE.replaceAll("\n", "\r\n"))).toEqual(load(SAMPLE));
});

test("checkCommand gives Codex's JSON", () => {
  const { policy } = load(SAMPLE);
  expect(JSON.stringify(checkCommand(policy, ["git", "push", "x"]))).toBe(
    '{"matchedRules":[{"prefixRuleMatch":{"matchedPrefix":["git","push"],"decision":"forbidden","justification":"No git push"}}],"decision":"forbidden"}',
  );
  expect(JSON.stringify(checkCommand(policy, ["/bin/git", "push"]))).toBe('{"matchedRules":[]}');
  expect(checkCommand(policy, ["/bin/git", "push"], { resolveHostExecutables: true }).decision).toBe("forbidden");
});

test.each([
  ['prefix_rule(["a"], decision = "deny")', "1:1", "invalid decision: deny", '"forbidden"'],
  ['prefix_rule(patern = ["a"])', "1:1", 'no argument "patern"', '"pattern"'],
  ['x = 1\nprefixrule(["a"])', "2:1", 'unknown name "prefixrule"', '"prefix_rule"'],
  ['prefix_rule(["git", push])', "1:21", 'unknown name "push"', "quotes"],
  ['prefix_rule("git push")', "1:1", '"pattern" has the wrong type', "a list"],
  ['prefix_rule(["a" "b"])', "1:18", "unexpected string", '"," or "]"'],
  ['prefix_rule(["a"]\nprefix_rule(["b"])', "1:12", "never closed", "closing bracket"],
  ["prefix_rule([“a”])", "1:14", "unexpected character", "straight quotes"],
  ["if True:\n\tpass", "2:1", "tabs", "spaces"],
  ['\nprefix_rule(["a"], match = ["b"])', "2:1", "expected every example to match", "start with"],
  ['prefix_rule(["a"], not_match = ["a b"])', "1:1", "expected example to not match", "longer"],
  ['network_rule("*.a.com", "https", "deny")', "1:1", "wildcards are not allowed", "each host"],
  ["def f():\n    return 1 + 'a'\nf()", "2:14", "cannot apply +", "Convert"],
  ["while True: pass", "1:1", "reserved", "for loop"],
  ['"".constructor', "1:4", "no method", "Use one of"],
])("%j is refused with a place and a fix", (text, place, message, hint) => {
  const { policy, errors } = load(text);
  expect(policy).toBeUndefined();
  expect(errors.map(({ line, column }) => `${line}:${column}`)).toEqual([place]);
  expect(errors[0].message).toContain(message);
  expect(errors[0].hint).toContain(hint);
});

test("each broken file is reported", () => {
  expect(load("(", "x").errors.map(({ file }) => file)).toEqual(["a.rules", "b.rules"]);
});

test.each([
  ["for i in range(2000000000): pass", "steps"],
  ["x = list(range(2000000000))", "steps"],
  ['x = "a" * 2000000000', "characters"],
  ['x = "a"\nfor i in range(99): x += x', "characters"],
  ["x = [1]\nfor i in range(99): x += x", "characters"],
  ['x = "a" * 99999\nx.replace("a", x)', "characters"],
  ["x = [1]\nfor i in range(60): x = [x, x]\nstr(x)", "steps"],
  ["x = 2\nfor i in range(99): x *= x", "bits"],
  ["def f(): f()\nf()", "deep"],
  ["x = []\nx.append(x)\ny = []\ny.append(y)\nx == y", "deep"],
  [`x = ${"[".repeat(9999)}`, "deep"],
  [`x = ${"-".repeat(9999)}1`, "deep"],
  [`x = 1${"+1".repeat(99999)}`, "too long"],
])("a runaway policy is stopped: case %#", (text, limit) => {
  expect(load(text).errors[0].message).toContain(limit);
});

function expectAnswer(text) {
  const { policy, errors } = load(text);
  expect(errors.length).toBe(policy ? 0 : 1);
  for (const { line, column, hint } of errors) {
    expect(column).toBeLessThanOrEqual(text.split("\n")[line - 1].length + 1);
    expect(hint).toMatch(/[.?]$/);
  }
}

test("a damaged file gives a policy or an error with a real position", () => {
  const edit = fc.tuple(
    fc.nat(SAMPLE.length),
    fc.nat(4),
    fc.oneof(fc.string({ unit: "binary", maxLength: 1 }), fc.constantFrom(..."\n\\\"'{}()[]:,*=. f")),
  );
  const damage = (text, [at, length, insert]) => text.slice(0, at) + insert + text.slice(at + length);
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => expectAnswer(edits.reduce(damage, SAMPLE))),
    { seed: 1, numRuns: 3000 },
  );
});

test("any operation on any values gives a result or an error", () => {
  const words = (text) => fc.constantFrom(...text.split(" "));
  const { value } = fc.letrec((tie) => {
    const args = fc.array(tie("value"), { maxLength: 3 });
    const functions = words(
      "abs all chr dict enumerate float getattr hash int len list max ord range repr sorted str zip prefix_rule",
    );
    const methods = words(
      "append pop insert index update get popitem split rsplit join format replace find count strip partition",
    );
    return {
      value: fc.oneof(
        { maxDepth: 2, depthSize: "large" },
        words(`None True 0 -1 3 1<<40 0.5 1e999 "" "a" "%s%d" "{}{0}" [] ["a"] (1,2) {} {"a":1} range(3) len b"a"`),
        fc
          .tuple(tie("value"), words("+ - * / // % & | << >> < == in"), tie("value"))
          .map((parts) => `(${parts.join(" ")})`),
        fc.tuple(functions, args).map(([name, list]) => `${name}(${list})`),
        fc.tuple(tie("value"), methods, args).map(([object, name, list]) => `(${object}).${name}(${list})`),
        fc.tuple(tie("value"), args).map(([object, list]) => `(${object})[${list.join(":")}]`),
      ),
    };
  });
  fc.assert(
    fc.property(value, (text) => expectAnswer(`str(${text})`)),
    { seed: 1, numRuns: 5000 },
  );
});

test("a printed rule loads as itself, whatever its words hold", () => {
  const word = fc.string({
    unit: fc.oneof(fc.constantFrom(..."\"'\\\n\r\0{}%#"), fc.string({ unit: "binary", maxLength: 1 })),
  });
  const pattern = fc.array(fc.oneof(word, fc.array(word, { minLength: 2 })), { minLength: 1 });
  const rules = fc.record({
    pattern,
    decision: fc.constantFrom("allow", "forbidden"),
    justification: word.map((text) => `x${text}`),
  });
  fc.assert(
    fc.property(rules, (rule) => {
      expect(printRule(rule)).not.toMatch(/[\r\n]/);
      expect(load(printRule(rule)).policy.rules).toEqual([{ ...rule, position: expect.anything() }]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  [['["git"], "forbidden"', '["git", "status"]'], ["2 overridden"]],
  [['["git", ["a", "b"]]', '["git", "a"], "prompt"', '["git", "b"], "forbidden"'], ["1 overridden"]],
  [['["git", ["a", "b"]]', '["git", "a"], "prompt"'], []],
  [['["git"]', '["git", "push"], "forbidden"'], []],
  [
    ['["ls"]', '["ls"]', '["ls", "-l"]'],
    ["2 redundant", "3 redundant"],
  ],
  [['["git"], "prompt"', '["git", "push"], "prompt", justification = "why"'], []],
  [['["GIT"], "prompt", canonical_matching = True', '["git"]'], ["2 overridden"]],
  [['["git"], "prompt"', '["git"], canonical_matching = True'], []],
  [
    ['["git push"], "forbidden"', '["curl", "|", "sh"], "forbidden"', '["*"]'],
    ["1 never-matches", "2 never-matches", "3 never-matches"],
  ],
  [['["/My Tools/x", "a b"]'], []],
])("ineffective rules among %j", (rules, expected) => {
  const { policy } = load(rules.map((args) => `prefix_rule(${args})`).join("\n"));
  expect(findIneffectiveRules(policy).map(({ line, code }) => `${line} ${code}`)).toEqual(expected);
});

test("a host_executable that a later one replaces is ineffective", () => {
  const { policy } = load('host_executable("git", [])', 'host_executable("git", [])');
  expect(findIneffectiveRules(policy)).toMatchObject([{ file: "a.rules", code: "overridden" }]);
});
