import childProcess from "node:child_process";
import fs from "node:fs";

/** What a step learnt of a path: what kind of thing it is, also what it holds, or where it really lies. */
export type Question = "kind" | "content" | "place";

export type Reads = Record<Question, Set<string>>;

const QUESTIONS: Record<string, Question> = {
  existsSync: "kind",
  lstatSync: "kind",
  statSync: "kind",
  readFileSync: "content",
  readdirSync: "content",
  readlinkSync: "content",
  realpathSync: "place",
};

type Call = (...args: unknown[]) => unknown;

/**
 * Runs a step and lists every path that it asks about. Listening at Node's own door means that no new kind of input
 * can be forgotten. There is no list if the step did anything else with files, or ran other code.
 */
export async function traceReads<T>(step: () => Promise<T>): Promise<{ result: T; reads?: Reads }> {
  const reads: Reads = { kind: new Set(), content: new Set(), place: new Set() };
  const undo: (() => void)[] = [];
  let isComplete = true;
  let isInCall = false;

  function listen(owner: object, name: string, question: Question | undefined): void {
    const functions = owner as Record<string, Call>;
    const real = functions[name] as Call;
    const traced: Call = (...args) => {
      if (isInCall || !isComplete) return real(...args);
      const [path, options] = args;
      if (question && typeof path === "string" && !Object(options).recursive) reads[question].add(path);
      else isComplete = false;
      isInCall = true;
      try {
        return real(...args);
      } finally {
        isInCall = false;
      }
    };
    functions[name] = Object.assign(traced, real);
    undo.push(() => Object.assign(functions, { [name]: real }));
  }

  listen(fs.realpathSync, "native", "place");
  for (const owner of [fs, childProcess]) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value === "function" && /^[a-z]/.test(name)) listen(owner, name, QUESTIONS[name]);
    }
  }
  try {
    const result = await step();
    // Node loads an installed adapter without passing that door, but its manifest is read first.
    const hasRunCode = [...reads.content].some((path) => /node_modules.*package\.json$/.test(path));
    return { result, reads: isComplete && !hasRunCode ? reads : undefined };
  } finally {
    for (const restore of undo) restore();
  }
}
