import { expect, test } from "vitest";
import { compilePolicy, decideLine } from "../index.ts";

/** `<` reads, `>` writes, `/…` goes into folders, and `?` marks a glob. */
function filesOf(line, dialect) {
  return decideLine(compilePolicy({}), line, { dialect })
    .files.map(
      (file) => `${file.access === "read" ? "<" : ">"}${file.path}${file.recursive ? "/…" : ""}${file.glob ? "?" : ""}`,
    )
    .join(" ");
}

test.each([
  ["a < in > out 2>> err 2>&1 &> /dev/null", "<in >out >err"],
  ["> empty", ">empty"],
  ["echo $(< .env)", "<.env"],
  ["while read l; do :; done < .env", "<.env"],
  ["cat -n ./a/../.env - ~/x /etc/y", "<.env <~/x </etc/y"],
  ["head -n 5 .env; tail -5 -- -x", "<.env <-x"],
  ["cat .env* '*.md' .{a,b}", "<.env*? <*.md <.a <.b"],
  ["grep -A 2 .env notes", "<notes"],
  ["grep -e KEY .env", "<.env"],
  ["grep -rn KEY", "<./…"],
  ["a | rg .env", ""],
  ["sed -n 1p .env", "<.env"],
  ["sed -i.bak -e s/a/b/ f", "<f >f"],
  ["sed -i '' s/a/b/ f", "<f >f"],
  ["sed -i.safe s/a/b/ f", "<f >f"],
  ["perl -pi -e s/a/b/ f", "<f >f"],
  ["awk -F= '{print $2}' .env", "<.env"],
  ["jq --arg a b .x f.json", "<f.json"],
  ["source .env", "<.env"],
  ["cp .env a.txt", "<.env >a.txt"],
  ["cp a.sql db/migrations", "<a.sql >db/migrations >db/migrations/a.sql"],
  ["cp -t d a b", "<a <b >d/a >d/b"],
  ["mv a.txt d/", "<a.txt/… >a.txt/… >d/a.txt/…"],
  ["a | sudo tee -a f", ">f"],
  ["rm -rf db; git -C x rm y", ">db/… >x/y"],
  ["chmod +x a; chmod -x b", ">a >b"],
  ["dd if=a of=b", "<a >b"],
  ["cd a && cat ../.env; cd b; cat c; cd -; cat d", "<.env <a/b/c <a/d"],
  ["(cd a; cat b); cat c; cd x | cat d", "<a/b <c <d"],
  ["pushd a; cat b; popd; cat c", "<a/b <c"],
  ["cd a; bash -c 'cd b; cat c'; env -C d cat e", "<a/b/c <a/d/e"],
  ['cd "$(git rev-parse --show-toplevel)" && cat .env', "<.env"],
  ['F=.env; cat "$F" $PWD/a $HOME/b $OTHER', "<.env <a <~/b"],
  ["for f in a b; do cat $f; done", "<a <b"],
  ["echo .env | xargs cat", "<.env"],
  ["echo .env; ls .env; git commit -m .env; ssh host cat .env", ""],
])("%s", (line, expected) => expect(filesOf(line)).toBe(expected));

test.each([
  ["powershell", "cd a; Get-Content -Raw -Path ..\\.env > $null", "<.env"],
  ["powershell", "Set-Content f -Value x; Copy-Item -Force a.txt b.txt", ">f <a.txt >b.txt"],
  ["cmd", "cd /d C:\\p & type .env > out & del /q x", ">C:/p/out <C:/p/.env >C:/p/x/…"],
])("%s: %s", (dialect, line, expected) => expect(filesOf(line, dialect)).toBe(expected));
