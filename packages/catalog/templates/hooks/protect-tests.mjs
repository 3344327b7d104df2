// Refuses changes to existing tests. Added lines pass, and so does any change to a file that this session created.
import { appendFileSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { json } from "node:stream/consumers";

const TEST_PATH =
  /(^|\/)(tests?|__tests__|__snapshots__|spec)(\/|$)|[._](test|spec)\.\w+$|(^|\/)(test_[^/]*|conftest)\.py$|Tests?\.(java|kt|cs|swift)$/;
const TURNS_TESTS_OFF =
  /\.(skip|only|todo|xfail)|\b(xit|xtest|xdescribe|fit|fdescribe)\(|\bt\.Skip|#\[ignore|@(Disabled|Ignore|skip)|\bSkip *=/;
const CHANGES_ITS_OPERANDS = /^(rm|mv|unlink|truncate|tee|git (rm|mv)|(sed|perl)( \S+)*? (-\w*i\S*|--in-place\S*)) /;
const LOCAL = ".bylaw/local";
const CREATED = `${LOCAL}/created-tests.txt`;

const { tool_name: tool, tool_input: input = {}, cwd = ".", session_id: session } = await json(process.stdin);

const read = (path) => (statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, "utf8") : "");
const fromRoot = (path, base = cwd) => relative(".", resolve(base, path)).replaceAll("\\", "/");
const isTest = (path) =>
  TEST_PATH.test(path) && !/^\.\.\/|(^|\/)(node_modules|__pycache__|dist|target)(\/|$)/.test(path);
const isProtected = (path) => isTest(path) && !read(CREATED).includes(`${session} ${path}\n`);
const linesOf = (text) => text.split(/\r?\n/).filter((line) => line.trim());

function onlyAdds(before, after) {
  if (typeof before !== "string" || typeof after !== "string") return false;
  const kept = linesOf(before).map((line) => line.trim());
  const added = linesOf(after).filter((line) => line.trim() !== kept[0] || !kept.shift());
  return kept.length === 0 && !added.some((line) => TURNS_TESTS_OFF.test(line));
}

function harmedByEdit() {
  const path = fromRoot(input.file_path ?? "");
  if (!isProtected(path)) return undefined;
  if (tool === "Write" && !existsSync(path)) {
    mkdirSync(LOCAL, { recursive: true });
    if (!existsSync(`${LOCAL}/.gitignore`)) writeFileSync(`${LOCAL}/.gitignore`, "*\n");
    return void appendFileSync(CREATED, `${session} ${path}\n`);
  }
  const edits = tool === "Write" ? [{ old_string: read(path), new_string: input.content }] : (input.edits ?? [input]);
  const isHarmless = (edit) => Boolean(edit.new_string) && onlyAdds(edit.old_string, edit.new_string);
  return edits.every(isHarmless) ? undefined : path;
}

/** Sees plain commands only. A script can still change a test. */
function harmedByShell() {
  let folder = cwd;
  for (const part of String(input.command).split(/[;&|\n()]+/)) {
    const words = (part.match(/"[^"]*"|'[^']*'|>+|[^\s>]+/g) ?? []).map((word) => word.replace(/^["']|["']$/g, ""));
    if (words[0] === "cd") folder = resolve(folder, words[1] ?? "");
    const redirected = words.filter((_, index) => words[index - 1] === ">");
    const named = CHANGES_ITS_OPERANDS.test(words.join(" ")) ? words.slice(1) : redirected;
    const isThere = (path) => existsSync(path.includes("*") ? dirname(path.replace(/\*.*/, "*")) : path);
    const harmed = named
      .filter((word) => word && !word.startsWith("-"))
      .map((word) => fromRoot(word, folder))
      .find((path) => isProtected(path) && isThere(path));
    if (harmed) return harmed;
  }
}

const harmed = tool === "Bash" ? harmedByShell() : harmedByEdit();
if (harmed && process.argv.includes("--ask")) {
  const decision = { permissionDecision: "ask", permissionDecisionReason: `This changes an existing test: ${harmed}` };
  console.log(JSON.stringify({ hookSpecificOutput: { hookEventName: "PreToolUse", ...decision } }));
} else if (harmed) {
  console.error(`${harmed} is an existing test, so you may only add to it. If it is wrong, tell the user why.`);
  process.exitCode = 2;
}
