import { cleanText, openProject } from "@bylaw/core";
import { plural } from "../print/style.ts";
import { repositoryOf } from "./clients.ts";
import type { Patient } from "./patient.ts";
import type { Examination, Row } from "./sections.ts";

const CI_FOLDERS = [".github/workflows", ".circleci", ".buildkite", ".woodpecker", ".gitlab", ".ci"];
const CI_FILES = [
  ".gitlab-ci.yml",
  "azure-pipelines.yml",
  "bitbucket-pipelines.yml",
  "Jenkinsfile",
  ".travis.yml",
  ".drone.yml",
];
const CHECKS_DRIFT =
  /\bbylaw(\.js|@\S+)? (--root \S+ )?(check|doctor .*--ci|hooks run pre-commit .*--all-files)\b|uses: *\S+\/bylaw@/;

/** What a team would want in place before it lets agents work alone. A gap is a choice, so it fails nothing. */
export async function examineReadiness(patient: Patient): Promise<Examination> {
  const source = await patient.source();
  const { flags, gitHooks } = source;
  const configs = source.team.map(({ config }) => config);
  const most = (counts: number[], noun: string) => Math.max(0, ...counts) > 0 && plural(Math.max(...counts), noun);
  const restrictions = configs.map(
    ({ policy }) => policy.commands.filter(({ decision }) => decision !== "allow").length,
  );
  const hasHooks = gitHooks.state === "on";
  const hasStopHook = configs.some(({ hooks }) =>
    hooks.some(({ event, command }) => event === "stop" && /test/i.test(command)),
  );
  const testsAtCommit =
    (flags.testBeforeCommit.value && gitHooks.state !== "off") ||
    (hasHooks && (flags.commitTestRun.value === "on" || gitHooks.commands.some(({ name }) => /test/i.test(name))));
  const pipeline = findDriftCheck(source.root);
  const isDetected = flags.driftDetection.value === "error";

  const item = (label: string, found: string | false | undefined, gap: string, fix: string): Row =>
    found ? { status: "ok", label, detail: found } : { status: "off", label, detail: gap, fix };
  const rows = [
    item("policy", most(restrictions, "restriction"), "agents may run any command", 'Run "bylaw add policy --all".'),
    item(
      "secret scan",
      hasHooks && gitHooks.checks.secrets ? "at each commit" : flags.securityScan.value && "at each commit of an agent",
      "no commit is scanned",
      'Add "flags: { securityScan: true }" to bylaw.yaml.',
    ),
    item(
      "protected files",
      most(
        configs.map(({ policy }) => policy.files.length),
        "pattern",
      ),
      "agents may read and change any file",
      'Add "files: { unreadable: [.env] }" to bylaw.yaml.',
    ),
    item(
      "network",
      configs.some(({ policy }) => policy.network) && "there is a network policy",
      "agents may reach any host",
      'Add "network: { allow: [HOST] }" to bylaw.yaml.',
    ),
    item(
      "tests gate",
      testsAtCommit ? "tests run before each commit" : hasStopHook && "tests run before an agent stops",
      "an agent can finish while tests fail",
      'Run "bylaw add hook --template tests-gate", or set the flag testBeforeCommit.',
    ),
    item(
      "drift check in CI",
      isDetected && pipeline,
      pipeline ? `driftDetection: ${flags.driftDetection.value} lets drift pass` : "no pipeline runs it",
      pipeline ? "Set the flag driftDetection to error." : 'Add the step "bylaw check" to your pipeline.',
    ),
  ];
  return { rows };
}

/** The first CI file that runs the check, itself or through a script of package.json. */
function findDriftCheck(root: string): string | undefined {
  const top = openProject(repositoryOf(root) ?? root);
  const textOf = (file?: { bytes: Uint8Array }) => (file ? cleanText(file.bytes).replace(/^\s*(#|\/\/).*/gm, "") : "");
  const scripts = [...textOf(openProject(root).read("package.json")).matchAll(/"([\w:.-]+)": *"(.*?[^\\])"/g)]
    .filter(([, , command = ""]) => CHECKS_DRIFT.test(command))
    .map(([, name]) => new RegExp(`\\b(npm|pnpm|yarn|bun)( run)? ${name}(\\s|$)`));
  return [...CI_FOLDERS.flatMap((folder) => top.listFiles(folder)), ...CI_FILES].find((path) =>
    [CHECKS_DRIFT, ...scripts].some((sign) => sign.test(textOf(top.read(path)))),
  );
}
