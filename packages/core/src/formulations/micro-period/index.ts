import type { Formulation } from "../formulation.ts";
import { pending } from "../pending.ts";

export const microPeriod: Formulation = pending("micro-period");
