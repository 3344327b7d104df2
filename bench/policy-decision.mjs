// Does a decision cost more as a policy grows? Prints the cost with 10,000 rules over the cost with 10.
import { decideLine, loadPolicy } from "../packages/execpolicy/dist/index.js";
import { describeRun, medians, printTable } from "./measure.mjs";

const ROUNDS = 21;
const REPEATS = 100;
const TARGET = 2;

/** The pattern of rule number `i`, in Starlark. */
const SHAPES = {
  "each its own program": '["tool%d" % i, "run"]',
  "all for one program": '["git", "verb%d" % i]',
  "one program and subcommand": '["git", "push", "remote%d" % i]',
  "overlapping alternatives": '["git", ["push", "verb%d" % i], "remote%d" % i]',
  "all the same": '["git", "push"]',
};

const LINES = [
  "git status",
  "git -C app verb7 remote7 && tool7 run | tee log",
  "sudo env A=1 bash -c 'git push remote7'",
  "git $VERB",
  '"$(which git)" push',
];

function contender(pattern, count) {
  const text = `for i in range(${count}):\n  prefix_rule(${pattern}, ["allow", "forbidden", "prompt"][i % 3])`;
  // As the guard gets it.
  const policy = JSON.parse(JSON.stringify(loadPolicy([{ file: "bench.rules", text }]).policy));
  if (!LINES.some((line) => decideLine(policy, line).decision === "forbidden")) throw new Error("No rule matches.");
  return () => {
    const start = performance.now();
    for (let repeat = 0; repeat < REPEATS; repeat++) for (const line of LINES) decideLine(policy, line);
    return ((performance.now() - start) * 1000) / REPEATS / LINES.length;
  };
}

const rows = Object.entries(SHAPES).map(([shape, pattern]) => {
  const { few, many } = medians({ few: contender(pattern, 10), many: contender(pattern, 10_000) }, ROUNDS);
  if (many / few > TARGET) process.exitCode = 1;
  return [shape, few.toFixed(1), many.toFixed(1), (many / few).toFixed(2)];
});
printTable(["Rules", "10 rules, µs a line", "10,000 rules, µs a line", `Ratio (target ${TARGET})`], rows);
console.log(`\n${describeRun(ROUNDS)}`);
