import type { Formulation } from "@lotsmith/core";
import { buildAtsp } from "./atsp-model.ts";

export { type AtspEncoding, buildAtsp } from "./atsp-model.ts";
export { buildFixedSequences } from "./fixed-sequences.ts";
export type { Routing } from "./routing.ts";

/** Clark, Morabito and Toso's two models. Narrower than the rules: a product has one lot a period at most. */
export const atsp: Formulation = {
  name: "atsp",
  unsupported: ["discrete time"],
  isExact: () => false,
  build: (plant) => buildAtsp(plant, "ordered"),
};
