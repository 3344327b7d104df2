import { expect, test } from "vitest";
import { idOf, parseAddress } from "./address.ts";

test.each([
  ["github:acme/rules", "git", "https://github.com/acme/rules.git", "", ""],
  ["github:acme/rules.git/web/app/#release/1", "git", "https://github.com/acme/rules.git", "web/app", "release/1"],
  ["https://git.test/a/b.git//web#v1", "git", "https://git.test/a/b.git", "web", "v1"],
  ["git+ssh://git@git.test:2222/a/b", "git", "ssh://git@git.test:2222/a/b", "", ""],
  ["git@git.test:a/b.git#main", "git", "git@git.test:a/b.git", "", "main"],
  ["git+file:///srv/my rules//web", "git", "file:///srv/my rules", "web", ""],
  ["git+file:///C:/rules", "git", "file:///C:/rules", "", ""],
  ["npm:@acme/rules@>=1.2 <2//web", "npm", "@acme/rules", "web", ">=1.2 <2"],
  ["npm:rules", "npm", "rules", "", ""],
  ["vendor\\rules.ZIP", "archive", "vendor/rules.ZIP", "", ""],
  ["https://files.test/rules.tar.gz//web", "archive", "https://files.test/rules.tar.gz", "web", ""],
  ["C:\\rules", "folder", "C:\\rules", "", ""],
])("reads %s", (entry, kind, location, path, ref) => {
  const address = parseAddress(entry);
  expect(address).toMatchObject({ kind, location, path, ref });
  expect(parseAddress(idOf(address))).toEqual(address);
});

test.each([
  "github:acme/rules#--upload-pack=x",
  "github:acme/rules#+main:refs/heads/x",
  "github:acme/rules#a..b",
  "github:-acme/rules",
  "github:acme/..",
  "github:acme/rules/../other",
  "github:acme",
  "ssh://-oProxyCommand=x/rules",
  "git+ssh://git@-oProxyCommand=x/rules",
  "-oProxyCommand@git.test:rules",
  "git@git.test:-x",
  "git+--upload-pack:x",
  "ext::sh -c x",
  "https://git.test/a\nb",
  "npm:--registry=x",
  "npm:rules@..",
  "npm:rules@file:../x",
  "npm:rules@git+https://git.test/a",
  "npm:rules.tgz",
])("refuses %j", (entry) => {
  expect(() => parseAddress(entry)).toThrow(entry);
});

test("refuses a password, without repeating it", () => {
  expect(() => parseAddress("https://ada:s3cret@git.test/a")).toThrow(
    /^the address of a source cannot hold a password$/,
  );
});
