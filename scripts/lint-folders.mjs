// Fails if folders import each other in a circle, which the linter's rule on single files cannot see.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";

const IMPORT = /(?:from |import |import\()"(\.[^"]*)"/g;

/** The two entries of their nearest common folder that hold these files. Each is a file or a whole folder. */
function siblingsHolding(from, to) {
  const [a, b] = [from.split("/"), to.split("/")];
  const depth = a.findIndex((name, k) => name !== b[k]) + 1;
  return [a, b].map((path) => path.slice(0, depth).join("/"));
}

/** From each entry to the siblings that it imports, with one import that shows it. */
function importsUnder(root) {
  const imports = new Map();
  const files = readdirSync(root)
    .flatMap((name) =>
      readdirSync(join(root, name, "src"), { recursive: true }).map((file) =>
        posix.join(name, "src", ...file.split(sep)),
      ),
    )
    .filter((file) => /\.tsx?$/.test(file));
  for (const file of files) {
    for (const [, path] of readFileSync(join(root, file), "utf8").matchAll(IMPORT)) {
      const [from, to] = siblingsHolding(file, posix.join(posix.dirname(file), path));
      imports.set(from, (imports.get(from) ?? new Map()).set(to, `${file} imports ${path}`));
    }
  }
  return imports;
}

function circleFrom(trail, imports, cleared) {
  for (const next of imports.get(trail.at(-1))?.keys() ?? []) {
    if (trail.includes(next)) return [...trail.slice(trail.indexOf(next)), next];
    const circle = cleared.has(next) ? undefined : circleFrom([...trail, next], imports, cleared);
    if (circle) return circle;
  }
  cleared.add(trail.at(-1));
  return undefined;
}

const imports = importsUnder(process.argv[2] ?? "packages");
const cleared = new Set();
for (const entry of imports.keys()) {
  const circle = circleFrom([entry], imports, cleared);
  if (!circle) continue;
  console.error(`These import each other in a circle: ${circle.join(" → ")}`);
  circle.slice(1).forEach((to, k) => console.error(`  ${imports.get(circle[k]).get(to)}`));
  process.exit(1);
}
