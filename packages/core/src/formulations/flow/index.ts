import type { Formulation } from "../formulation.ts";
import { pending } from "../pending.ts";

export const flow: Formulation = pending("flow");
