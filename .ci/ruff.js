// node .ci/ruff.js [--format] FILE...: lints Python by .ruff.toml, and checks or mends its layout.
// Debian has no ruff. Its makers' build for npm has no command line, so this is one.
import { readFileSync, writeFileSync } from "node:fs";
import { PositionEncoding, Workspace } from "@astral-sh/ruff-wasm-nodejs";
import { parse } from "smol-toml";

const settings = parse(readFileSync(new URL("../.ruff.toml", import.meta.url), "utf8"));
const ruff = new Workspace(settings, PositionEncoding.Utf32);
const formats = process.argv[2] === "--format";

function complain(message) {
  console.error(message);
  process.exitCode = 1;
}

for (const file of process.argv.slice(formats ? 3 : 2)) {
  let text = readFileSync(file, "utf8");
  try {
    const formatted = ruff.format(text);
    if (formatted !== text && formats) {
      text = formatted;
      writeFileSync(file, text);
    } else if (formatted !== text) {
      complain(`${file}: not formatted; run: node .ci/ruff.js --format ${file}`);
    }
  } catch (error) {
    complain(`${file}: ${error.message}`);
  }
  for (const { code, message, start_location: at } of ruff.check(text)) {
    complain(`${file}:${at.row}:${at.column}: ${code} ${message}`);
  }
}
