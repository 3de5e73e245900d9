import type { Formulation } from "../formulation.ts";
import { pending } from "../pending.ts";

export const smallBucket: Formulation = pending("small-bucket");
