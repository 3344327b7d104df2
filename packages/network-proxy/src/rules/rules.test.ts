import fc from "fast-check";
import { expect, test } from "vitest";
import { compilePolicy, normalizeHost, parsePattern } from "../policy.ts";

// Pure decisions: nothing here connects or resolves.

const reasonFor = (policy, host) => compilePolicy(policy).judgeHost(normalizeHost(host)).reason;

test.each([
  ["example.com", ["EXAMPLE.com", "example.com.", "example。com", "ｅｘａｍｐｌｅ.com"]],
  ["xn--bcher-kva.example", ["bücher.example", "BÜCHER.example.", "bu\u0308cher.example"]],
  ["127.0.0.1", ["127.1", "2130706433", "0x7f000001", "0177.0.0.1", "0x7f.0.1", "127.0.0.1.", "①②⑦.0.0.1"]],
  ["127.0.0.1", ["::ffff:127.0.0.1", "[::FFFF:7f00:1]", "0:0:0:0:0:ffff:7f00:0001"]],
  ["fe80::1", ["[FE80:0:0::0001]", "fe80::1%eth0"]],
])("%s has one spelling", (normal, spellings) => {
  expect(spellings.map(normalizeHost)).toEqual(spellings.map(() => normal));
});

test.each([
  "",
  ".",
  "a..b",
  "a.com..",
  "a b",
  "a\tb",
  "a\0.com",
  "a@b",
  "a/b",
  "a\\b",
  "a:80",
  "%61",
  "1.2.3.256",
  "[a]",
])("%j is no host", (text) => expect(normalizeHost(text)).toBeUndefined());

test("normalising twice changes nothing", () => {
  const text = fc.oneof(fc.domain(), fc.ipV4Extended(), fc.ipV6(), fc.string({ unit: "grapheme" }));
  const isStable = (written) =>
    [undefined, normalizeHost(normalizeHost(written) ?? "")].includes(normalizeHost(written));
  fc.assert(fc.property(text, isStable), { seed: 1, numRuns: 1000 });
});

test.each([
  ["example.com", ["example.com"]],
  ["*.example.com", ["a.example.com", "a.b.example.com"]],
  ["**.Example.COM.", ["example.com", "a.example.com", "a.b.example.com"]],
])("%s covers %j", (pattern, covered) => {
  const hosts = ["example.com", "a.example.com", "a.b.example.com", "badexample.com", "example.com.test", "com"];
  expect(hosts.filter((host) => reasonFor({ allow: [pattern] }, host) === "allowed")).toEqual(covered);
  expect(hosts.filter((host) => reasonFor({ allow: hosts, deny: [pattern] }, host) === "denied")).toEqual(covered);
});

test.each([
  ["*", "every host"],
  ["**.*", "every host"],
  ["https://example.com/a", 'Write "example.com"'],
  ["*.example.com:443", 'Write "*.example.com"'],
  ["10.0.0.0/8", "range"],
  ["a.*.com", "not a host"],
  ["*example.com", "not a host"],
  ["*.10.0.0.1", "not a host"],
])("the entry %s is refused", (entry, words) => {
  expect(Object.values(parsePattern(entry)).join(" ")).toContain(words);
  expect(() => compilePolicy({ deny: [entry] })).toThrow(entry);
});

const LOCAL = [
  ...[
    "127.9.9.9",
    "0.0.0.0",
    "10.0.0.1",
    "172.31.255.255",
    "192.168.1.1",
    "100.64.0.1",
    "169.254.169.254",
    "224.0.0.1",
  ],
  ...["::1", "::", "fd00:ec2::254", "fe80::1", "::ffff:10.0.0.1", "64:ff9b::a00:1", "2002:a00:1::", "::10.0.0.1"],
];

test.each(LOCAL)("%s is local, and opened only by its literal or allowLocal", (address) => {
  const allow = ["example.com"];
  expect(reasonFor({ allow }, address)).toBe("local-address");
  expect(reasonFor({ allow: [address] }, address)).toBe("allowed");
  expect(reasonFor({ allow, allowLocal: true }, address)).toBe("allow-local");
  expect(reasonFor({ allow, allowLocal: true, deny: [address] }, address)).toBe("denied");
  const verdict = compilePolicy({ allow: [...allow, address] }).judgeAddress("example.com", normalizeHost(address));
  expect(verdict).toEqual({ decision: "deny", reason: "local-address" });
});

test.each(["172.32.0.1", "100.128.0.1", "203.0.113.7", "2001:db8::1", "64:ff9b::cb00:7107"])(
  "%s is not local",
  (host) => {
    expect(reasonFor({ allow: ["example.com"], allowLocal: true }, host)).toBe("not-allowed");
  },
);

test("localhost needs its own entry, and an empty allow list blocks even what allowLocal opens", () => {
  expect(reasonFor({ allow: ["127.0.0.1"] }, "localhost")).toBe("local-address");
  expect(reasonFor({ allow: ["localhost"] }, "LOCALHOST.")).toBe("allowed");
  expect(reasonFor({ allow: ["**.localhost"] }, "app.localhost")).toBe("local-address");
  expect(reasonFor({ allow: [], allowLocal: true }, "127.0.0.1")).toBe("not-allowed");
});

test("a denied address stays denied behind a translator", () => {
  expect(reasonFor({ allow: ["64:ff9b::cb00:7107"], deny: ["203.0.113.7"] }, "64:ff9b::cb00:7107")).toBe("denied");
});
