import { InputError } from "@lotsmith/core";
import type { Method } from "./run/method.ts";

/** Holds a method's name until it is written. */
export function pending(name: string): Method {
  return {
    name,
    options: [],
    tasks: [],
    validate: () => {
      throw new InputError(`the method ${name} is not written yet`);
    },
    solve: async () => {},
  };
}
