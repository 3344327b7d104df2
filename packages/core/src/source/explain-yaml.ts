import { type Document, isCollection, isScalar, visit, type YAMLError } from "yaml";

export interface Slip {
  /** The offset in the text. */
  at: number;
  message: string;
  hint: string;
}

const QUOTE_IT = "Put quotes around the value.";

/** The library's messages assume a reader who knows the YAML specification. */
const PLAIN_WORDS: [pattern: RegExp, message: string, hint: string][] = [
  [
    /^Nested mappings are not allowed/,
    'a second ":" follows this key',
    'Put quotes around a value that holds ": ", or check the indentation of the next line.',
  ],
  [/^Implicit (map )?keys? (need|of)/, 'expected "key: value"', "Put a colon and a space after the key."],
  [/^All mapping items must start/, "this key is indented unlike its neighbours", "Line it up with them."],
  [/^Flow map .*end with/, 'this "{" is never closed', 'Add the "}".'],
  [/^Flow sequence .*end with/, 'this "[" is never closed', 'Add the "]".'],
  [/^Missing closing .quote/, "this quote is never closed", "Add the closing quote."],
  [/^Missing , |^Block collections are not allowed within flow/, "a comma is missing", "Add one between the items."],
  [/^Invalid escape/, "a backslash starts an escape here", "Write each backslash twice, or use forward slashes."],
  [/^Alias cannot be/, 'a value cannot start with "*"', QUOTE_IT],
  [/^Plain value cannot start/, "a value cannot start with this character", QUOTE_IT],
];

/** Says what is wrong in the words of someone who wrote the file, at the place where they went wrong. */
export function explainErrors(errors: YAMLError[], document: Document.Parsed, text: string): Slip[] {
  if (errors.length === 0) return [];
  // Each of these two makes errors on other lines, none of which names it.
  const fence = text.search(/^```/m);
  if (fence !== -1) return [{ at: fence, message: "this is a Markdown code fence", hint: "Remove the ``` lines." }];
  const tab = /^\s*[{[]/.test(text) ? -1 : text.search(/^ *\t[ \t]*[^\s#]/m);
  if (tab !== -1) return [{ at: tab, message: "this line is indented with a tab", hint: "Indent with spaces." }];

  return errors.map(({ pos: [at], message: original }) => {
    if (text.startsWith("${", at - 1)) {
      return { at, message: "inside brackets, ${…} needs quotes", hint: 'Write it like this: "${NAME}"' };
    }
    const [, message, hint] = PLAIN_WORDS.find(([pattern]) => pattern.test(original)) ?? [
      undefined,
      original.charAt(0).toLowerCase() + original.slice(1, 200),
      "Check the indentation and brackets here, or put quotes around the value.",
    ];
    const opener = /^this (?:"(.)"|quote) is never closed/.exec(message);
    return { at: opener ? openingBefore(at, opener[1] ?? `"'`, document, text) : at, message, hint };
  });
}

/** The library reports a missing end where it gave up, which may be many lines on. */
function openingBefore(end: number, openers: string, document: Document.Parsed, text: string): number {
  let opening = end;
  visit(document, (_, node) => {
    const [start = end, , last = 0] = ((isScalar(node) || isCollection(node)) && node.range) || [];
    if (start < end && last >= end - 1 && openers.includes(text.charAt(start))) opening = start;
  });
  return opening;
}
