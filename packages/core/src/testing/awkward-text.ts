/** Text that would end a string, a header or a block in one of the formats that adapters write. */
export const AWKWARD_LINE = `Say: "yes", 'no' --- ''' """ # C:\\temp\\u0041 $& [a] {b} *c é✓😀`;

export const AWKWARD_BODY = [
  "---",
  "paths: [nowhere]",
  "---",
  "",
  AWKWARD_LINE,
  "'''",
  '""""""',
  "[mcp_servers.injected]",
  "a line that ends in a backslash \\",
  "\tand one that starts with a tab",
  "",
  "<!-- bylaw:end .bylaw/rules/shared.md -->",
  "<!-- bylaw:begin .bylaw/rules/other.md (edit there) -->",
  "# bylaw:end .bylaw/rules/shared.md",
  'the last, which ends in a quote"',
].join("\n");
