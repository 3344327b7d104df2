import { type Data, type DataPath, entriesOf, isMap } from "../data.ts";
import { findSecret } from "../import/merge/secrets.ts";
import type { ConfigFile } from "../loads/read-config.ts";
import type { Notice, Position } from "../notice.ts";
import { lineFinder } from "../project/text.ts";

/** Keys that their issuers give a shape of their own. */
const TOKEN = new RegExp(
  [
    /\bgh[pousr]_[A-Za-z\d]{20,}|\bgithub_pat_\w{22,}|\bglpat-[\w-]{20,}|\bnpm_[A-Za-z\d]{36}/,
    /(?<![\w-])sk-(?=[\w-]{0,60}\d)[\w-]{20,}|\b[rs]k_live_\w{16,}|\bhf_[A-Za-z\d]{30,}/,
    /\bxox[abprs]-[\w-]{10,}|\b(?:AKIA|ASIA)[A-Z\d]{16}\b|\bAIza[\w-]{35}/,
    /(?<![\w-])eyJ[\w-]{10,}\.eyJ[\w-]{10,}\.[\w-]{10,}/,
    /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----(?:\s|\\n)+[A-Za-z\d+/]{20}[A-Za-z\d+/=\s\\]*/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);
const SECRET_NAME =
  /(token|secret|passw(or)?d|pwd|credentials?|authorization|cookie|(^|[_-])(pat|auth|pass)|(api|access|private|secret|[_-])key)$/i;
/** A value that follows a name, a scheme or a user. The first group is what comes before it. */
const LABELLED =
  /((?:token|secret|passw(?:or)?d|api[_-]?key|[_?&-]key)["'`]?(?: ?[=:] ?["'`]?)|--[\w-]{0,30}(?:token|secret|password|key) +["']?|\b(?:Bearer|Basic) +|:\/\/[^\s:/@]{0,100}:(?=[^\s/@]{1,200}@))([^\s"'`&@,;]+)/gi;
const PLACEHOLDER =
  /[$<>{}%*…([]|\.\.\.|x{4}|your|example|sample|dummy|fake|placeholder|change.?me|replace|redacted|todo|here$|^(pass(word)?|secret|token|postgres|root|admin|test|true|false|none|null)$/i;
const VARIABLE_NAME = /^[A-Z]+(_[A-Z\d]+)+$/;

const isLiteral = (value: string) =>
  value.length >= 6 &&
  !PLACEHOLDER.test(value) &&
  !VARIABLE_NAME.test(value) &&
  !/^(\.{0,2}|~)\/|^\d{1,7}$|^https?:/.test(value);

/** In prose a name is followed by all sorts of things, so the value itself must look like a key. */
const looksRandom = (value: string) =>
  value.length >= 20 && /^[\w+/=-]+$/.test(value) && (value.match(/\d+/g) ?? []).length >= 3;

const MOST_FINDINGS = 100;

function finding(position: Position, subject: string, hint: string): Notice {
  const message = `${subject} is a secret in plain text`;
  return {
    code: "literal-secret",
    level: "warning",
    ...position,
    message,
    hint: `${hint} If it was committed, revoke it.`,
  };
}

export function secretsInText(text: string, path: string): Notice[] {
  const tokens = [...text.matchAll(TOKEN)].filter(([token]) => !/x{6}|X{6}|0{8}|example|your/i.test(token));
  const labelled = [...text.matchAll(LABELLED)].filter(([, , value = ""]) => isLiteral(value) && looksRandom(value));
  const offsets = [...tokens, ...labelled].map(({ index }) => index).sort((a, b) => a - b);
  const lines = new Set(offsets.slice(0, MOST_FINDINGS).map(lineFinder(text)));
  return [...lines].map((line) =>
    finding({ path, line }, "a value on this line", "Keep it in an environment variable."),
  );
}

/** A file that does not parse is still searched as text. */
export function secretsInConfig(text: string, path: string, config: ConfigFile | undefined): Notice[] {
  const found = config ? secretValues(config.data, []).slice(0, MOST_FINDINGS) : [];
  const named = found.map((at) => {
    const name = String(at.findLast((step) => typeof step === "string"));
    const variable = VARIABLE_NAME.test(name) ? name : "NAME";
    const hint = `Keep it in the environment, and refer to it as \${${variable}} or in the agent's own form.`;
    return finding(config?.locate(at) ?? { path }, `the value of ${name}`, hint);
  });
  return [...named, ...secretsInText(text, path).filter(({ line }) => !named.some((other) => other.line === line))];
}

function secretValues(data: Data, at: DataPath): DataPath[] {
  if (isMap(data)) return entriesOf(data).flatMap(([key, value]) => secretValues(value, [...at, key]));
  if (Array.isArray(data)) {
    // A flag and its value are two items.
    const joined = data.map((item, index) =>
      typeof item === "string" && /^--[\w-]+$/.test(String(data[index - 1])) ? `${data[index - 1]} ${item}` : item,
    );
    return joined.flatMap((item, index) => secretValues(item, [...at, index]));
  }
  if (typeof data !== "string") return [];
  const [table, key] = [String(at.at(-2)), String(at.at(-1))];
  const isSetting = /^(env|headers|http_headers|auth)$/.test(table) || key === "bearer_token";
  const isNamed = isSetting && SECRET_NAME.test(key) && !/public|project|cache/i.test(key);
  if (isNamed && isLiteral(data.replace(/^(Bearer|Basic|token) /i, ""))) return [at];
  const isLaunch = isSetting || table === "args" || key === "url";
  return isLaunch && [...data.matchAll(LABELLED)].some(([, , value = ""]) => isLiteral(value)) ? [at] : [];
}

const MASK = "••••••";

/** Hides more than is reported, since hiding a harmless value costs little. */
export function maskSecrets(text: string): string {
  const mask = (whole: string, label: string, value: string) =>
    /^[$<{•]/.test(value) || (/^[a-z]+\W?$/i.test(value) && /[^/] $/.test(label)) ? whole : label + MASK;
  const maskWord = (word: string) => (findSecret("", word) ? MASK : word);
  return text
    .replace(TOKEN, MASK)
    .replace(LABELLED, mask)
    .replace(/[\w-]{20,}/g, maskWord);
}

/** A command can also hold one with no label, as a webhook's address does. */
export function maskCommand(command: string): string {
  return maskSecrets(command)
    .replace(/(https?:\/\/[^\s/"']+\/)[^\s"']+/g, `$1${MASK}`)
    .replace(/((?:^| )(?:-u|--user) +["']?[^\s:]{1,100}:|\b[A-Z_]{0,40}(?:PASS|AUTH|PAT|PWD)=)[^\s$]+/g, `$1${MASK}`)
    .replace(/[\w+=-]{20,}/g, (word) => (looksRandom(word) ? MASK : word));
}
