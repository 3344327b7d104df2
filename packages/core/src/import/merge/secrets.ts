import { type Data, entriesOf, isMap } from "../../data.ts";

export interface Secret {
  /** Where it is in the server, such as `env.API_KEY`. */
  place: string;
  /** A name for the variable that should hold it. */
  variable: string;
}

const SECRET_NAME =
  /(key|token|secret|passw(or)?d|pass|pwd|credentials?|auth|authorization|cookie|(^|[_-])pat|dsn|sig)$|(api|access|secret|private)[_-]?key|token[_-]?\d/i;
const KNOWN_FORM =
  /\b(sk-[\w-]{16,}|[sr]k_(live|test)_\w{8,}|gh[pousr]_\w{16,}|github_pat_\w{16,}|glpat-[\w-]{16,}|xox[a-z]-[\w-]{10,}|A[KS]IA[A-Z\d]{16}|AIza[\w-]{30,}|eyJ[\w-]{8,}\.[\w-]{8,}|(npm|hf|sbp|ntn|figd|lin_api|sntry[su])_[\w-]{20,}|Bearer +[\w.~+/-]{8,})|PRIVATE KEY-----|:\/\/[^\s/:@]*:[^\s/@]+@/;
/** A long run that has capitals, small letters and digits. */
const RANDOM = /(?<![A-Za-z\d])(?=[A-Za-z\d]*[a-z])(?=[A-Za-z\d]*[A-Z])(?=[A-Za-z\d]*\d)[A-Za-z\d]{32,}/;
const REFERENCE = /\$\{(?![^}]*:-[^}])[^}]*\}|\$[A-Z_]\w*/g;
const NOT_SECRET = /^\W*$|^(true|false|none|\d{1,5}|(Bearer|Basic|Token) *)$|^(\.{0,2}|~)\/|^https?:/i;

/** The first literal secret in a server. A false alarm only leaves the server where it was, so this errs that way. */
export function findSecret(server: string, value: Data | undefined, steps: string[] = []): Secret | undefined {
  const name = steps.at(-1) ?? "";
  const secret = (label: string) => {
    const words =
      steps[0] === "env" ? label : `${server}_${/^(authorization|args|url)$/i.test(label) ? "token" : label}`;
    return { place: steps.join("."), variable: words.replace(/\W+/g, "_").toUpperCase() };
  };
  if (isMap(value))
    return entriesOf(value)
      .map(([key, child]) => findSecret(server, child, [...steps, key]))
      .find(Boolean);
  const words = [value]
    .flat()
    .map((word) => (typeof word === "object" ? JSON.stringify(word) : String(word ?? "")).replace(REFERENCE, ""));
  for (const [index, word] of words.entries()) {
    const option = /^--?([\w-]+)$/.exec(words[index - 1] ?? "")?.[1];
    const pairs = [...word.matchAll(/(?<![\w-])([\w-]{1,100})(?:=|"?: *"?)([^\s&"]*)/g)].map(([, key, text]) => [
      key,
      text,
    ]);
    const [label] =
      [[name, word], [option, word.replace(/^-.*/s, "")], ...pairs].find(
        ([key = "", text = ""]) => SECRET_NAME.test(key) && !NOT_SECRET.test(text),
      ) ?? [];
    if (label || KNOWN_FORM.test(word) || RANDOM.test(word)) return secret(label ?? name);
  }
  return undefined;
}
