// Draws docs/audit.svg, the README's picture, from what `bylaw audit` prints for a small hand-written project.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const points = (topic, count) =>
  Array.from(
    { length: count },
    (_, n) => `- ${topic}, point ${n + 1}: keep each change small, and cover it with a test.\n`,
  ).join("");
const FILES = {
  "AGENTS.md": `# Shop\n\n${points("Style", 40)}`,
  "CLAUDE.md": `# Shop\n\n${points("Style", 40)}\n${points("Releases", 12)}`,
  ".cursor/rules/api.mdc": `---\nglobs: src/api/**\n---\n\n${points("API", 8)}`,
  "src/api/orders.ts": "",
};

const cwd = mkdtempSync(join(tmpdir(), "bylaw-picture-"));
for (const [path, text] of Object.entries(FILES)) {
  mkdirSync(dirname(join(cwd, path)), { recursive: true });
  writeFileSync(join(cwd, path), text);
}
const bylaw = fileURLToPath(new URL("../packages/cli/bin/bylaw.js", import.meta.url));
const { stdout } = spawnSync(process.execPath, [bylaw, "audit"], { cwd, env: { FORCE_COLOR: "1" }, encoding: "utf8" });
rmSync(cwd, { recursive: true });

const COLORS = {
  2: "#8b949e",
  31: "#ff7b72",
  32: "#7ee787",
  33: "#e3b341",
  34: "#79c0ff",
  35: "#d2a8ff",
  36: "#56d4dd",
};
const ESCAPE = new RegExp(`${"\x1b"}\\[(\\d+)m`);
const asText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

function spans(line) {
  let style = "";
  return line.split(ESCAPE).map((piece, index) => {
    if (index % 2 === 0) return piece && `<tspan${style}>${asText(piece)}</tspan>`;
    style = piece === "1" ? ' font-weight="bold"' : COLORS[piece] ? ` fill="${COLORS[piece]}"` : "";
    return "";
  });
}

const lines = ["$ npx bylaw audit", "", ...stdout.trimEnd().split("\n")];
const columns = Math.max(
  ...lines.map(
    (line) =>
      line
        .split(ESCAPE)
        .filter((_, index) => index % 2 === 0)
        .join("").length,
  ),
);
const [width, height] = [Math.ceil(columns * 7.9) + 32, lines.length * 18 + 24];
const rows = lines.map(
  (line, index) => `<text x="16" y="${26 + index * 18}" xml:space="preserve">${spans(line).join("")}</text>`,
);
writeFileSync(
  new URL("../docs/audit.svg", import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13" fill="#e6edf3">
<title>What bylaw audit prints</title>
<rect width="100%" height="100%" rx="8" fill="#0d1117"/>
${rows.join("\n")}
</svg>
`,
);
