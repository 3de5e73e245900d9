import type { Formulation } from "../parts/formulation.ts";
import { buildDiscreteModel } from "./discrete-model.ts";

export * from "./discrete-model.ts";
export * from "./lot-rules.ts";
export * from "./setup-network.ts";

export const discrete: Formulation = {
  name: "discrete",
  unsupported: ["continuous time"],
  isExact: () => true,
  build: (plant) => buildDiscreteModel(plant),
};
