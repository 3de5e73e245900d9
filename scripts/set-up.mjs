// Installs the dependencies if any is missing, so that `npm start` and `npm test` work in a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));

function isInstalled([folder, { version, optional }]) {
  const manifest = `${folder}/package.json`;
  if (!folder.startsWith("node_modules/") || optional) return true;
  return existsSync(manifest) && (!version || JSON.parse(readFileSync(manifest, "utf8")).version === version);
}

if (!Object.entries(packages).every(isInstalled)) {
  // Our own build comes next, and no dependency needs its install script.
  const command = "npm ci --include=dev --ignore-scripts --no-audit --no-fund";
  process.exitCode = spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1;
}
