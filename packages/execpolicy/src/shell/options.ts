import type { Word } from "./word.ts";

interface Option {
  name: string;
  value?: Word;
}

export interface Arguments {
  options: Option[];
  operands: Word[];
}

/** Tables list names in one string, with spaces between them. */
export function isListed(list: string | undefined, name: string): boolean {
  return list !== undefined && /^\S+$/.test(name) && ` ${list} `.includes(` ${name} `);
}

export function hasOption({ options }: Arguments, names: string | undefined): boolean {
  return options.some(({ name }) => isListed(names, name));
}

export function optionValues({ options }: Arguments, names: string | undefined): Word[] {
  return options.flatMap(({ name, value }) => (value && isListed(names, name) ? value : []));
}

/** Reads `--name`, `--name=value`, `--name value`, `-abc`, `-n5` or `-n 5`. `valued` lists those with a value. */
export function readOption(words: readonly Word[], at: number, valued: string): { options: Option[]; next: number } {
  const word = words[at] as Word;
  const text = word.value;
  const rest = (from: number): Word => ({ ...word, value: text.slice(from) });
  const withNext = (name: string): Option => ({ name, value: words[at + 1] });
  if (isListed(valued, text)) return { options: [withNext(text)], next: at + 2 };
  const equals = text.indexOf("=");
  if (equals > 0 && (text.startsWith("--") || isListed(valued, text.slice(0, equals)))) {
    return { options: [{ name: text.slice(0, equals), value: rest(equals + 1) }], next: at + 1 };
  }
  if (text.startsWith("--")) return { options: [{ name: text }], next: at + 1 };
  const options: Option[] = [];
  for (let index = 1; index < text.length; index++) {
    const name = `-${text[index]}`;
    if (!isListed(valued, name)) options.push({ name });
    else if (index + 1 < text.length) return { options: [...options, { name, value: rest(index + 1) }], next: at + 1 };
    else return { options: [...options, withNext(name)], next: at + 2 };
  }
  return { options, next: at + 1 };
}

/** Options end at `--`, or at the first operand after `leading` others. */
export function readArguments(words: readonly Word[], valued = "", leading = Infinity): Arguments {
  const options: Option[] = [];
  const operands: Word[] = [];
  let at = 0;
  for (let word = words[at]; word; word = words[at]) {
    if (word.value === "--") {
      at++;
      break;
    }
    if (/^-./.test(word.value)) {
      const read = readOption(words, at, valued);
      for (const option of read.options) options.push(option);
      at = read.next;
    } else if (operands.length < leading) {
      operands.push(word);
      at++;
    } else break;
  }
  return { options, operands: operands.concat(words.slice(at)) };
}
