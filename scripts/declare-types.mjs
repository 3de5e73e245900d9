// Writes the public types to dist/types. An installed copy has no @lotsmith/* packages, so imports of them
// become relative paths, and only the files that the two entry points reach are kept.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const emitted = mkdtempSync(join(tmpdir(), "lotsmith-types-"));
const IMPORT = /(?<=(?:from |import |import\()")(?:\.|@lotsmith\/)[^"]*(?=")/g;

/** The module that `specifier` names in module `from`: a path under packages/, without its ending. */
function moduleOf(specifier, from) {
  const withoutEnding = (path) => path.replace(/\.tsx?$/, "");
  if (specifier.startsWith(".")) return withoutEnding(posix.join(posix.dirname(from), specifier));
  const [, name, ...subpath] = specifier.split("/");
  const { exports } = JSON.parse(readFileSync(join(root, "packages", name, "package.json"), "utf8"));
  return withoutEnding(posix.join(name, exports[[".", ...subpath].join("/")] ?? exports));
}

function publish(module) {
  const target = join(root, "dist/types", `${module}.d.ts`);
  if (existsSync(target)) return;
  const imported = [];
  const text = readFileSync(join(emitted, `${module}.d.ts`), "utf8").replace(IMPORT, (specifier) => {
    imported.push(moduleOf(specifier, module));
    return `./${posix.relative(posix.dirname(module), imported.at(-1))}.js`.replace(/^\.\/\.\./, "..");
  });
  mkdirSync(dirname(target), { recursive: true });
  // TypeScript loads Node.js's types only where it is told to.
  writeFileSync(target, `/// <reference types="node" />\n${text}`);
  imported.forEach(publish);
}

try {
  const flags = [
    "--noEmit",
    "false",
    "--declaration",
    "--emitDeclarationOnly",
    "--rootDir",
    "packages",
    "--outDir",
    emitted,
  ];
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", ".", ...flags], {
    cwd: root,
    stdio: "inherit",
  });
  rmSync(join(root, "dist/types"), { recursive: true, force: true });
  ["api/src/index", "api/src/model"].forEach(publish);
} finally {
  rmSync(emitted, { recursive: true, force: true });
}
