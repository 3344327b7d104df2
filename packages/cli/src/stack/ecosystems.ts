export const PURPOSES = ["build", "test", "lint", "typecheck", "format", "check"] as const;
export type Purpose = (typeof PURPOSES)[number];

/** A command is here only if a file in the project shows that it exists. */
export type Commands = Partial<Record<Purpose, string | false>>;

export interface Folder {
  names: string[];
  /** The text of a file in it, or nothing. */
  read(name: string): string;
  /** Itself, then each folder above it as far as the project root. */
  upwards: Folder[];
}

export interface Toolchain {
  language: string;
  packageManager?: string;
  /** What the project itself has named, such as scripts. */
  declared?: Commands;
  /** What comes with the toolchain, or with a tool that is configured. */
  standard?: Commands;
}

const NAMES: Record<Purpose, string[]> = {
  build: ["build"],
  test: ["test"],
  lint: ["lint"],
  typecheck: ["typecheck", "type-check", "check-types", "check:types"],
  format: ["format", "fmt"],
  check: ["check"],
};

function commandsAmong(has: (name: string) => boolean, runner: string): Commands {
  const found = PURPOSES.map((purpose) => [purpose, NAMES[purpose].find(has)]);
  return Object.fromEntries(found.map(([purpose, name]) => [purpose, name ? `${runner} ${name}` : false]));
}

const has = ({ names }: Folder, pattern: RegExp) => names.some((name) => pattern.test(name));

/** The value of the first of these files, in the nearest folder that has one. */
function byNearestFile(folder: Folder, values: Record<string, string>): string | undefined {
  const present = folder.upwards.flatMap(({ names }) => Object.keys(values).filter((name) => names.includes(name)));
  return values[present[0] ?? ""];
}

function manifestOf(folder: Folder): { scripts?: Record<string, unknown>; packageManager?: string } {
  try {
    return Object(JSON.parse(folder.read("package.json")));
  } catch {
    return {};
  }
}

const NODE_LOCKS = {
  "pnpm-lock.yaml": "pnpm",
  "pnpm-workspace.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
};

function node(folder: Folder): Toolchain {
  const named = folder.upwards.map(
    (above) => /^(npm|pnpm|yarn|bun)\b/.exec(`${manifestOf(above).packageManager}`)?.[1],
  );
  const packageManager = named.find(Boolean) ?? byNearestFile(folder, NODE_LOCKS);
  const { scripts } = manifestOf(folder);
  // `npm init` writes a test script that only fails.
  const isScript = (script: unknown) =>
    typeof script === "string" && /\S/.test(script) && !/no test specified/.test(script);
  const isTyped = has(folder, /^tsconfig.*\.json$/) || /"typescript"\s*:/.test(folder.read("package.json"));
  return {
    language: isTyped ? "TypeScript" : "JavaScript",
    packageManager,
    declared: commandsAmong((name) => isScript(scripts?.[name]), `${packageManager ?? "npm"} run`),
  };
}

const PYTHON_LOCKS = { "uv.lock": "uv", "poetry.lock": "poetry", "pdm.lock": "pdm", "Pipfile.lock": "pipenv" };

function python(folder: Folder): Toolchain {
  const project = folder.read("pyproject.toml");
  const packageManager = byNearestFile(folder, PYTHON_LOCKS) ?? /^\[tool\.(uv|poetry|pdm)[\].]/m.exec(project)?.[1];
  const run = packageManager ? `${packageManager} run ` : "";
  const requirements = folder.names.filter((name) => /^requirements.*\.txt$/.test(name)).map(folder.read);
  const declarations = [project, ...requirements].join("\n").replace(/#.*/g, "");
  const uses = (tool: string, file: RegExp) =>
    has(folder, file) ||
    new RegExp(`^\\[tool\\.${tool}[\\].]|(^|[[,]|^\\s+)\\s?["']?${tool}(["'[ <>=~]|$)`, "m").test(declarations);
  return {
    language: "Python",
    packageManager,
    standard: {
      test: uses("pytest", /^(pytest\.ini|conftest\.py)$/) && `${run}pytest`,
      lint: uses("ruff", /^\.?ruff\.toml$/) && `${run}ruff check`,
      typecheck: uses("mypy", /^\.?mypy\.ini$/)
        ? `${run}mypy .`
        : uses("pyright", /^pyrightconfig\.json$/) && `${run}pyright`,
    },
  };
}

function rust(folder: Folder): Toolchain {
  const manifest = folder.read("Cargo.toml");
  const scope = /^\[workspace\]/m.test(manifest) ? " --workspace" : "";
  const usesClippy = has(folder, /^\.?clippy\.toml$/) || /^\[(workspace\.)?lints\.clippy\]/m.test(manifest);
  const standard = {
    build: `cargo build${scope}`,
    test: `cargo test${scope}`,
    lint: usesClippy && `cargo clippy${scope}`,
  };
  return { language: "Rust", standard };
}

function go(folder: Folder): Toolchain {
  const lint = has(folder, /^\.golangci\./) && "golangci-lint run";
  return { language: "Go", standard: { build: "go build ./...", test: "go test ./...", lint } };
}

/** The nearest wrapper script, as a path from the folder. */
function wrapper(folder: Folder, name: string): string | undefined {
  const depth = folder.upwards.findIndex(({ names }) => names.includes(name));
  return depth === -1 ? undefined : `${"../".repeat(depth) || "./"}${name}`;
}

const jvmLanguage = (build: string) => (/kotlin[.(-]/.test(build) ? "Kotlin" : "Java");

function gradle(folder: Folder): Toolchain {
  const program = wrapper(folder, "gradlew") ?? "gradle";
  const language = jvmLanguage(folder.read("build.gradle") + folder.read("build.gradle.kts"));
  return { language, standard: { build: `${program} build`, test: `${program} test` } };
}

function maven(folder: Folder): Toolchain {
  const program = wrapper(folder, "mvnw") ?? "mvn";
  const standard = { build: `${program} package`, test: `${program} test` };
  return { language: jvmLanguage(folder.read("pom.xml")), standard };
}

function dotnet(folder: Folder): Toolchain {
  const files = folder.names.filter((name) => /\.(slnx?|csproj)$/.test(name));
  // With several, dotnet wants to be told which.
  const hasTests = files.some((name) => /tests?\.csproj|Microsoft\.NET\.Test\.Sdk/i.test(folder.read(name)));
  return {
    language: "C#",
    standard: files.length === 1 ? { build: "dotnet build", test: hasTests && "dotnet test" } : {},
  };
}

function swift(folder: Folder): Toolchain {
  const test = folder.read("Package.swift").includes(".testTarget") && "swift test";
  return { language: "Swift", standard: { build: "swift build", test } };
}

const ECOSYSTEMS: [manifest: RegExp, describe: (folder: Folder) => Toolchain][] = [
  [/^package\.json$/, node],
  [/^(pyproject\.toml|setup\.py|requirements\.txt|Pipfile)$/, python],
  [/^Cargo\.toml$/, rust],
  [/^go\.mod$/, go],
  [/^build\.gradle(\.kts)?$/, gradle],
  [/^pom\.xml$/, maven],
  [/\.(slnx?|csproj)$/, dotnet],
  [/^Package\.swift$/, swift],
  [/^Gemfile$/, () => ({ language: "Ruby", packageManager: "bundler" })],
  [/^composer\.json$/, () => ({ language: "PHP", packageManager: "composer" })],
];

export function toolchainsIn(folder: Folder): Toolchain[] {
  return ECOSYSTEMS.filter(([manifest]) => has(folder, manifest)).map(([, describe]) => describe(folder));
}

const RUNNERS = { make: /^(GNUm|M|m)akefile$/, just: /^\.?justfile$/i };

/** The targets of a Makefile, and the recipes of a justfile that need no argument. */
export function tasksIn(folder: Folder): Commands[] {
  return Object.entries(RUNNERS).map(([runner, file]) => {
    const text = folder.read(folder.names.find((name) => file.test(name)) ?? "");
    return commandsAmong((name) => new RegExp(`^@?${name} *:(?!:?=)`, "m").test(text), runner);
  });
}
