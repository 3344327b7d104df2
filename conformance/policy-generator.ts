// Makes `.rules` files and commands from a seed. Most files are valid; the rest are wrong in one small way.

const PROGRAMS = ["git", "npm", "rm", "Git", "/usr/bin/git", "é"];
const WORDS = ["push", "pull", "-f", "PUSH", "a b", "*", "", "__proto__"];
const PATHS = [
  "/usr/bin/git",
  "/opt/git",
  "/opt/../usr/bin/git",
  "./git",
  "bin/npm",
  "~/rm",
  "/usr/bin/Git",
  "git.exe",
];

/** `S` stands for any string expression, `I` an int, `L` a list of strings, `B` a bool, `D` a dict and `A` anything. */
// Slices with a step have literal bounds: Codex 0.177 drops computed ones when it folds such a slice of a constant.
const EXPRESSIONS = {
  S: {
    leaves: String.raw`"git" ¦ 'a b  c' ¦ " pad " ¦ "a,b,,c" ¦ "" ¦ "a" ¦ "," ¦ "Hello wORLD" ¦ "é😀z" ¦ "x\ny\r\n" ¦ "\x41\101\u00e9\q\t" ¦ r"\d\"" ¦ '''tri"ple''' ¦ "12" ¦ NAME`,
    forms: `S + S ¦ S * 2 ¦ S.upper() ¦ S.lower() ¦ S.title() ¦ S.capitalize() ¦ S.strip() ¦ S.lstrip(S) ¦ S.rstrip(S) ¦ S.replace(S, S)
      ¦ S.replace("a", S, 1) ¦ S.join(L) ¦ S.removeprefix(S) ¦ S.removesuffix(S) ¦ S[I:I] ¦ S[::-1] ¦ S[7:1:-2] ¦ (S + "ab")[-1] ¦ str(A) ¦ repr(A)
      ¦ type(A) ¦ "%s-%r" % (A, A) ¦ "%d %x %o%%" % (I, I, I) ¦ "%s" % S ¦ "{} {!r}".format(A, S) ¦ "{1}{0}{k}{{}}".format(S, I, k = A)
      ¦ f"{NAME}/{ len(NAMES) + 1 }{NAME!r}{{" ¦ S if B else S ¦ S or S ¦ S and S ¦ D.get(S, "none") ¦ chr(97 + I % 26) ¦ twice(S) ¦ twice(S, sep = S)
      ¦ (lambda x, y = "!": x + y)(S) ¦ max(L + ["m"]) ¦ min(L + ["m"], key = len) ¦ getattr(S, "upper")() ¦ S.partition(",")[0] ¦ S.rpartition(" ")[2]`,
  },
  I: {
    leaves: "0 ¦ 1 ¦ 2 ¦ 3 ¦ -1 ¦ -2 ¦ 7 ¦ 0x1f ¦ 0o7 ¦ 0b11",
    forms: `I + I ¦ I - I ¦ I * I ¦ I // -2 ¦ I % 3 ¦ I % -3 ¦ -I ¦ ~I ¦ I & I ¦ I | I ¦ I ^ I ¦ I << 2 ¦ I >> 1 ¦ 1 + 2 * I - 3 % 2 | 4 ¦ len(S) ¦ len(L) ¦ len(D) ¦ abs(I)
      ¦ S.find(S) ¦ S.rfind(S) ¦ S.find(S, I) ¦ S.count(S) ¦ S.count("a", I, I) ¦ int("12") ¦ int("-ff", 16) ¦ int(B) ¦ int(I / 2) ¦ ord("é") ¦ hash(S) % 100
      ¦ max(I, I) ¦ len(range(I, I, 2)) ¦ (L + ["x"]).index("x") ¦ factorial(4)`,
  },
  L: {
    leaves: '[] ¦ ["a"] ¦ ["b", "a", "c",] ¦ NAMES',
    forms: `[S, S] ¦ L + L ¦ L * 2 ¦ L[I:] ¦ L[:I] ¦ L[::-1] ¦ S.split() ¦ S.split(",") ¦ S.split(None, 1) ¦ S.split(S, I) ¦ S.rsplit(" ", 1) ¦ S.rsplit(None, I)
      ¦ S.splitlines() ¦ S.splitlines(True) ¦ sorted(L) ¦ sorted(L, key = len, reverse = B) ¦ reversed(L) ¦ list(S.elems()) ¦ list(D) ¦ D.keys() ¦ D.values()
      ¦ [x + S for x in L] ¦ [x for x in L if x != "a"] ¦ [x + y for x in L for y in L if B] ¦ [k + v for k, v in D.items()] ¦ [str(i) + x for i, x in enumerate(L)]
      ¦ [a + b for (a, b) in zip(L, L)] ¦ [str(i) for i in range(I % 5)] ¦ list(tuple(L)) ¦ gather(S, S, k = S) ¦ gather(*L, **{"z": S}) ¦ edited(L) ¦ dir(D)`,
  },
  B: {
    leaves: "True ¦ False",
    forms: `not B ¦ B and B ¦ B or B ¦ A == A ¦ A != A ¦ I < I ¦ S <= S ¦ L > L ¦ S in S ¦ S not in L ¦ S in D ¦ I in range(3) ¦ bool(A) ¦ any(L) ¦ all(L)
      ¦ S.startswith(S) ¦ S.endswith((S, "c")) ¦ S.isalpha() ¦ S.isalnum() ¦ S.isdigit() ¦ S.islower() ¦ S.isupper() ¦ S.isspace() ¦ S.istitle() ¦ hasattr(A, "pop")`,
  },
  D: {
    leaves: '{} ¦ {"a": "1", "git": "2"}',
    forms: "{S: S} ¦ D | D ¦ dict(D, k = S) ¦ dict(zip(L, L)) ¦ {x: x.upper() for x in L} ¦ changed(D)",
  },
  A: {
    leaves: "None ¦ () ¦ 1.5 ¦ 1e9 ¦ 1 << 70 ¦ range(1, 9, 2)",
    forms:
      "S ¦ I ¦ L ¦ B ¦ D ¦ (A,) ¦ (A, A) ¦ [A] ¦ I / 4 ¦ I * 0.5 // 1 ¦ float(I) ¦ D.items() ¦ list(S.codepoints()) ¦ range(9)[I:I]",
  },
};

const PRELUDE = `NAME = "tool"  # a comment
NAMES = [
    "x",  # inside brackets
  "yy",
]
def twice(text: str, *, sep = "-") -> str:
    """A docstring."""
    return text + sep + \\
        text
def factorial(n): return 1 if n < 2 else n * factorial(n - 1)
def gather(*args, **named):
    found = list(args)
    for key in sorted(named):
        if key == "skip":
            continue
        elif key == "stop":
            break
        else:
            found += [named[key]]
    return found
def edited(items: list[str]):
    copy = items[:]; copy.append("p"); copy.insert(-1, "q"); copy.extend(("r", "s"))
    copy.remove("r")
    copy[0], last = copy.pop(), copy.pop(0)
    copy[-1] += last
    return copy
def changed(table):
    copy = dict(table)
    copy.update([("u", "v")], w = "x")
    copy.setdefault("a", "z")
    copy["n"] = copy.pop("u") + copy.popitem()[0]
    return copy
`;

/** Ways to state a rule. `@` stands for its arguments. */
const STATEMENTS = [
  "prefix_rule(@)",
  "prefix_rule(\n    @,\n)",
  "prefix_rule(**dict(@))",
  "for _ in range(2):\n  prefix_rule(@)",
  "if NAMES:\n    prefix_rule(@)\nelse:\n    pass",
  "def rule(**named):\n    prefix_rule(**named)\n\nrule(@)",
  "[prefix_rule(@) for _ in NAMES if _ != 'x']",
  "add = lambda: prefix_rule(@); add()",
];

/** Lines at the edge of the language. Codex takes some and refuses the others. */
const EDGES = String.raw`load("a", "b") ¦ while True: pass ¦ print(1) ¦ import os ¦ x = 2 ** 3 ¦ x = "a" "b" ¦ x = 1 < 2 < 3 ¦ x = y = 1 ¦ x = 1, ¦ x = 1, 2
  ¦ x = 012 ¦ x = {1, 2} ¦ x = {1: 1, 1: 2} ¦ x = {[]: 1} ¦ x = [y for y in "ab"] ¦ x = (y for y in []) ¦ x = 1 is 1 ¦ x = True + 1 ¦ x = "%5s" % 1 ¦ x = 1 // 0
  ¦ x = [][0] ¦ x = [1].pop(-1) ¦ x: int = "a" ¦ x: str | None = None ¦ twice(1) ¦ twice("a", "b") ¦ factorial(40) ¦ factorial(60) ¦ def f(): return nope
  ¦ def f(a = 1, b): pass ¦ def f(a, /): pass ¦ def f(*): pass ¦ return ¦ break ¦ fail("no") ¦ a, b = [1] ¦ for n in NAMES: NAMES.append(n) ¦ NAMES.sort()
  ¦ x = f"{NAME:5}" ¦ x = "{0}{}".format(1, 2) ¦ x = later; later = 1 ¦ len = 1 ¦ x = b"a" + b"b" ¦ x = ... ¦ x = "\xZ" ¦ x = sorted([1, "a"]) ¦ x = int(" 1")
  ¦ prefix_rule([]) ¦ prefix_rule(("a",)) ¦ prefix_rule("a") ¦ prefix_rule(["a", []]) ¦ prefix_rule([["a", 1]]) ¦ prefix_rule([("a", "b")]) ¦ prefix_rule()
  ¦ prefix_rule(["a"], "deny") ¦ prefix_rule(["a"], None) ¦ prefix_rule(["a"], justification = " ") ¦ prefix_rule(["a"], reason = "x") ¦ prefix_rule(["a"], pattern = ["a"])
  ¦ prefix_rule(["a"], "prompt", ["a"], ["b"], "why", True) ¦ prefix_rule(["a"], match = "a") ¦ prefix_rule(["a"], match = [""]) ¦ prefix_rule(["a"], match = [[]])
  ¦ prefix_rule(["a"], match = ["a 'b"]) ¦ prefix_rule(["a"], match = ["a #'b"]) ¦ prefix_rule(["a", "b c"], match = ['a b\\ c', 'a "b c"d'[:-1], "/x/a b' 'c"])
  ¦ host_executable("git", ["git"]) ¦ host_executable("git", ["/bin/hg"]) ¦ host_executable("a/b", []) ¦ host_executable("", []) ¦ host_executable("git", ["~/git"])`;

const HOSTS = [
  "example.com",
  "A.com:443",
  "[::1]:80",
  "::1",
  "a.com.",
  "*.a.com",
  "https://a.com",
  "",
  "a b",
  "[::1",
  " a ",
];

export interface Pair {
  files: string[];
  command: string[];
  resolve: boolean;
}

export function generatePairs(seed: number, count: number): Pair[] {
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const chance = (share: number) => random() < share;
  const pick = <T>(items: readonly T[]) => items[Math.floor(random() * items.length)];
  const pickFrom = (list: string) => pick(list.split("¦")).trim();
  const some = <T>(least: number, most: number, make: () => T) =>
    Array.from({ length: least + Math.floor(random() * (most - least + 1)) }, make);
  const text = JSON.stringify;

  function expression(type: string, depth: number): string {
    const { leaves, forms } = EXPRESSIONS[type];
    if (depth === 0 || chance(0.15)) return pickFrom(leaves);
    // Now and then an operand has the wrong type, which both sides must refuse alike.
    return pickFrom(forms).replace(/\b[SILBDA]\b/g, (slot) => `(${expression(chance(0.004) ? "A" : slot, depth - 1)})`);
  }

  function rule(command: string[]): string {
    const words = command.slice(0, 1 + Math.floor(random() * 3)).map((word, at) => {
      const others = at === 0 ? PROGRAMS : WORDS;
      return chance(0.15) ? pick(others) : at === 0 && chance(0.9) ? word.replace(/^.*\//, "") : word;
    });
    const pattern = words.map((word, at) =>
      chance(0.3) ? [...some(0, 2, () => pick(at ? WORDS : PROGRAMS)), word] : word,
    );
    const args = [`pattern = ${text(pattern)}`];
    if (chance(0.8)) args.push(`decision = ${text(pick(["allow", "prompt", "forbidden"]))}`);
    if (chance(0.9))
      args.push(`justification = repr([${some(1, 4, () => expression(pick([..."SSILLBDA"]), 3)).join(", ")}])`);
    if (chance(0.15)) args.push(`canonical_matching = ${pick(["True", "True", "False"])}`);
    if (chance(0.2))
      args.push(`match = ${text([words, chance(0.1) ? command : words.map((word) => `'${word}'`).join(" ")])}`);
    if (chance(0.2)) args.push(`not_match = ${text([chance(0.05) ? command : "other thing"])}`);
    return pick(STATEMENTS).replace("@", () => args.join(", "));
  }

  function file(command: string[]): string {
    const lines = some(1, 3, () => rule(command));
    if (chance(0.2))
      lines.push(`host_executable(name = "git", paths = ${text(some(0, 2, () => pick(PATHS.slice(0, 3))))})`);
    if (chance(0.08)) {
      const protocol = pick(["http", "https", "https_connect", "socks5_tcp", "socks5_udp", "ftp"]);
      lines.push(
        `network_rule(${text(pick(HOSTS))}, "${protocol}", decision = "${pick(["allow", "deny", "prompt"])}")`,
      );
    }
    if (chance(0.15)) lines.push(pickFrom(EDGES));
    const characters = [...`${PRELUDE}${lines.join("\n")}${pick(["\n", "", "\n\n  # end"])}`];
    if (chance(0.07))
      characters.splice(Math.floor(random() * characters.length), pick([0, 1]), pick(["", ...`\t\n ,("'[:\\#=`]));
    return characters.join("").replaceAll("\n", chance(0.1) ? "\r\n" : "\n");
  }

  return Array.from({ length: count }, () => {
    const command = [pick(chance(0.3) ? PATHS : PROGRAMS), ...some(0, 3, () => pick(WORDS))];
    return { files: some(1, chance(0.2) ? 2 : 1, () => file(command)), command, resolve: chance(0.5) };
  });
}
