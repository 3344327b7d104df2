/** Within double quotes, these mean themselves in sh, cmd and PowerShell alike. */
const UNSAFE = /[^\w .,:;/@=+*?#'|&<>^()[\]{}-]/gu;

/** Any other character becomes `~` and the hexadecimal of its UTF-8 bytes. */
export function encodeArgument(text: string): string {
  const encode = (character: string) => Buffer.from(character).toString("hex").replace(/../g, "~$&");
  return `"${text.replace(UNSAFE, encode)}"`;
}

export function decodeArgument(argument: string): string {
  return argument.replace(/(~[\da-f]{2})+/g, (bytes) => Buffer.from(bytes.replaceAll("~", ""), "hex").toString());
}
