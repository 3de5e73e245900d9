// The parts of auto.mjs on plants of several stages.
import { largeTable } from "./auto-large.mjs";
import { above, auto, inData, inTurn, mean, proof, signed, versus } from "./auto-runs.mjs";
import { MULTILSB } from "./references.mjs";
import { figure, markdownTable, solveAll } from "./timed-runs.mjs";

export const STAGED_PARTS = {
  async multilsb() {
    const problems = Object.entries(MULTILSB).map(([name, { published, miplib = published }]) => ({
      name,
      published,
      best: miplib,
      file: inData(`multilsb/${name}.json`),
    }));
    const own = await inTurn(problems, ({ file }) => auto(file, 60));
    const alone = await solveAll(
      problems.map(({ file }) => ({ file, method: "mip" })),
      60,
    );
    const rows = problems.map(({ name, published, best }, k) => [
      name,
      figure(best),
      versus({ objective: published }, best),
      ...[own[k], alone[k]].flatMap((plan) => [versus(plan, best), proof(plan)]),
    ]);
    const means = [own, alone].flatMap((runs) => [
      runs.every(({ objective }) => typeof objective === "number")
        ? signed(mean(runs.map((plan, k) => above(plan, problems[k].best))))
        : "",
      "",
    ]);
    markdownTable(
      [
        "Problem",
        "Best listed",
        "Published methods",
        "`auto`",
        "Proven gap",
        "HiGHS on `flow`",
        "Proven gap",
      ],
      [...rows, ["Mean", "", "", ...means]],
    );
  },

  stages: () => largeTable({ "stages S3P300M15T26": [5, 60, 600] }),
};
