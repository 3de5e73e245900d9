import { copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { checkPlan, compilePlant, toDecisions } from "@lotsmith/core";
import { expect, test } from "vitest";
import { bundleUrl, hasNative } from "./support/backends.ts";
import { EXAMPLE, lotsmith, ROOT, scratchFolder } from "./support/command.ts";
import { MAKE_NOTHING, SMALL_OPTIMUM, SMALL_PLANT } from "./support/plants.ts";
import { runTask } from "./support/run-task.ts";

const read = (page: string) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp("```" + language + "\\n([^]*?)```", "g"))].map(([, block]) => block);

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join("docs", name)),
];

/** The tutorial and the page on many machines have tests of their own. `npm run test:install` runs the commands that need an installed copy. */
const RUN_ELSEWHERE = ["docs/tutorial.md", "docs/many-machines.md", "docs/install.md"];

const commandsOf = (page: string) =>
  blocksOf(page, "sh")
    .flatMap((block) => block.split("\n"))
    .map((line) => line.replace(/^node_modules\/\.bin\//, "").replace(/\s+#.*/, ""))
    .filter((line) => line.startsWith("lotsmith ") && !line.includes("node_modules/lotsmith"))
    .filter((line) => hasNative || !line.includes("--backend native"))
    .map((line) =>
      line
        .match(/"[^"]*"|\S+/g)!
        .slice(1)
        .map((word) => word.replaceAll('"', "")),
    );

const anchorsOf = (page: string) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.for(PAGES.filter((page) => !RUN_ELSEWHERE.includes(page) && commandsOf(page).length > 0))(
  "the commands in %s run",
  async (page) => {
    const { folder, path, write } = scratchFolder();
    copyFileSync(EXAMPLE, path("plant.yaml"));
    write("plan.json", MAKE_NOTHING);
    write("package.json", { type: "module" });
    write("my-backend.js", `export { default } from ${JSON.stringify(bundleUrl("wasm"))};`);
    for (const args of commandsOf(page)) {
      const words = args.map((word) => (word.startsWith("examples/") ? join(ROOT, word) : word));
      const isSolverRun = args.includes("--method");
      // The default search is stopped by its first plan, however long that takes.
      const solving = isSolverRun
        ? ["--time-limit", "0.5"]
        : ["--time-limit", "100", "--stall-limit", "0.01"];
      const limit =
        { solve: solving, scenarios: [...solving, "--threads", "2"], bench: ["--time-limit", "0.2"] }[
          args[0]
        ] ?? [];
      const { code, stderr } = await lotsmith([...words, ...limit], { cwd: folder });
      // A paper's method may have no plan yet by then.
      expect(isSolverRun ? [0, 1] : [0], `${args.join(" ")}\n${stderr}`).toContain(code);
    }
  },
);

test.for(PAGES)("the links in %s lead somewhere", (page) => {
  const links = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)];
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the method in docs/extending.md solves a plant", async () => {
  const source = blocksOf("docs/extending.md", "ts")[0]
    .replace('"@lotsmith/heuristics"', JSON.stringify(join(ROOT, "packages/heuristics/src/index.ts")))
    .replace('"@lotsmith/core"', JSON.stringify(join(ROOT, "packages/core/src/index.ts")));
  const { race } = await import(scratchFolder().write("race.ts", source));
  const plant = compilePlant(SMALL_PLANT);
  const costs: number[] = [];
  const execute = async (task: never, input: never) => {
    const { offers } = await runTask(task, plant, input);
    costs.push(checkPlan(SMALL_PLANT, toDecisions(plant, offers.at(-1)!)).objective);
  };
  await race.solve({ threads: 2, seed: 1, execute });
  expect(costs).toEqual([expect.closeTo(SMALL_OPTIMUM), expect.closeTo(SMALL_OPTIMUM)]);
});
