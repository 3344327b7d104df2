import { byName } from "./word.ts";

/** A program whose operands are files. Lists of options have spaces between them. */
export interface FileProgram {
  /** `copy` reads all but the last operand and writes the last; `move` writes the others too. */
  operands?: "read" | "write" | "copy" | "move";
  /** Options that take a value. Those under `reads`, `writes`, `into` and `instead` need not be repeated. */
  valued?: string;
  /** Options that take two values. */
  pairs?: string;
  /** The first operand is a pattern, script or mode, unless one of these options gives it. */
  instead?: string;
  reads?: string;
  writes?: string;
  /** Options whose value is the folder to copy into. */
  into?: string;
  /** Options with which it writes the files that it reads. */
  inPlace?: string;
  /** It goes into folders: always, or with one of these options. */
  recursive?: true | string;
  /** Options with which it touches no file. */
  inert?: string;
}

const GREP = { operands: "read", instead: "-e -f --regexp --file", reads: "-f --file" } as const;
const CONTEXT = "-A -B -C -m --after-context --before-context --context --max-count";

export const FILE_PROGRAMS = byName<FileProgram>({
  "cat|tac|less|more|rev|strings|zcat|base64|base32|source|.|wc|md5sum|sha1sum|sha256sum|shasum|cmp|comm": {
    operands: "read",
  },
  "head|tail": { operands: "read", valued: "-n -c --lines --bytes" },
  "bat|batcat": { operands: "read", valued: "-l -r --language --line-range --style" },
  "nl|fold|od|xxd|hexdump|column|uniq": { operands: "read", valued: "-w -N -j -l -n" },
  "cut|paste": { operands: "read", valued: "-d -f -c -b --delimiter --fields" },
  sort: { operands: "read", valued: "-k -t -S -T --key", writes: "-o --output" },
  diff: { operands: "read", valued: "-U -x -I --exclude --label", recursive: "-r --recursive" },
  "grep|egrep|fgrep|zgrep": {
    ...GREP,
    valued: `${CONTEXT} -d --include --exclude --exclude-dir`,
    recursive: "-r -R --recursive --dereference-recursive",
  },
  "rg|ag": {
    ...GREP,
    valued: `${CONTEXT} -g -t -T -r -j -M --glob --iglob --type --type-not --replace --max-depth`,
    recursive: true,
    inert: "--files",
  },
  "sed|gsed": { ...GREP, instead: "-e -f --expression --file", inPlace: "-i -I --in-place" },
  "awk|gawk|mawk": { operands: "read", valued: "-F -v", instead: "-f", reads: "-f", inPlace: "-i" },
  "perl|ruby": { operands: "read", valued: "-M -I", instead: "-e -E", inPlace: "-i" },
  "jq|yq": {
    operands: "read",
    valued: "--indent -o",
    pairs: "--arg --argjson",
    instead: "-f --from-file",
    reads: "-f --from-file",
    inPlace: "-i --inplace",
  },

  "tee|unlink|rmdir|shred|sponge": { operands: "write" },
  "rm|git rm": { operands: "write", recursive: "-r -R --recursive", inert: "--cached --dry-run" },
  touch: { operands: "write", valued: "-d -t -r --date --reference" },
  truncate: { operands: "write", valued: "-s -r --size --reference" },
  mkdir: { operands: "write", valued: "-m --mode" },
  "chmod|chown|chgrp": { operands: "write", instead: "--reference -w -x -r", recursive: "-R --recursive" },
  cp: {
    operands: "copy",
    valued: "-S --suffix",
    into: "-t --target-directory",
    recursive: "-r -R -a --recursive --archive",
  },
  "install|ln": { operands: "copy", valued: "-m -o -g -S --mode", into: "-t --target-directory" },
  "rsync|scp": {
    operands: "copy",
    valued: "-e --exclude --include --filter",
    recursive: "-r -a --recursive --archive",
  },
  "mv|git mv": { operands: "move", valued: "-S --suffix", into: "-t --target-directory", recursive: true },
  curl: { valued: "-H -X -d -u -A -F", reads: "-T --upload-file", writes: "-o --output" },
  wget: { writes: "-O --output-document" },
});

/** Their options are matched in lower case. */
export const WINDOWS_FILE_PROGRAMS = byName<FileProgram>({
  "get-content|gc|cat|type": {
    operands: "read",
    valued: "-totalcount -tail -head -first -last -encoding",
    reads: "-path -literalpath",
  },
  "select-string|sls|findstr": { operands: "read", instead: "-pattern", reads: "-path -literalpath" },
  "set-content|add-content|clear-content|out-file|tee-object|new-item|ni": {
    operands: "write",
    valued: "-value -encoding -itemtype -inputobject",
    writes: "-path -literalpath -filepath",
  },
  "remove-item|ri|rm|del|erase|rd|rmdir": { operands: "write", writes: "-path -literalpath", recursive: true },
  "copy-item|cpi|cp|copy|xcopy": { operands: "copy" },
  "move-item|mi|mv|move|rename-item|ren": { operands: "move", recursive: true },
});
