import { InputError } from "../errors.ts";
import type { Formulation } from "./formulation.ts";

/** Holds a formulation's name until it is written. */
export function pending(name: string): Formulation {
  return {
    name,
    unsupported: [],
    isExact: () => false,
    build: () => {
      throw new InputError(`the ${name} formulation is not written yet`);
    },
  };
}
