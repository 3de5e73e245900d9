// Invented plants are made afresh for each table, so that DATA holds only what others have published.
import { join } from "node:path";
import { lotsmith } from "./timed-runs.mjs";

/** The path of a plant such as "wide P400M10T26", with seed 1. The families plant is kept as a planner's CSV files. */
export async function generated(name, folder) {
  const [recipe, sizeClass] = name.split(" ");
  const path = join(folder, `${recipe}-${sizeClass}${recipe === "families" ? "" : ".json"}`);
  await lotsmith(["generate", recipe, "--class", sizeClass, "--out", path]);
  return path;
}
