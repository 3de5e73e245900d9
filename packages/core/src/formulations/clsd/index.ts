import type { Formulation } from "../formulation.ts";
import { pending } from "../pending.ts";

export const clsd: Formulation = pending("clsd");
