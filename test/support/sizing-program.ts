import { type Model, ModelBuilder, range, type Term } from "@lotsmith/core";
import type { LotSizer } from "../../packages/heuristics/src/search/continuous/annealing/lot-sizer.ts";

/** The sizer's linear program as it stands, for another solver. Row r of the network is row r − 1 here. */
export function sizingProgram({ simplex, model }: LotSizer): Model {
  const { network } = model;
  const { start, index, value } = network.columns();
  const builder = new ModelBuilder();
  const terms = range(network.rows).map((): Term[] => []);
  for (const arc of range(network.arcs)) {
    const [lower, upper] = [simplex.lower.values[arc], simplex.upper.values[arc]];
    builder.continuous({ kind: "arc" }, { cost: network.cost[arc], lower, upper });
    for (let at = start[arc]; at < start[arc + 1]; at++) terms[index[at]].push([arc, value[at]]);
  }
  terms.slice(1).forEach((row, k) => builder.equal({ kind: "row" }, row, simplex.rightSide.values[k + 1]));
  return builder.build();
}
