import { pending } from "../pending.ts";
import type { Method } from "../run/method.ts";

export const threePhase: Method = pending("three-phase");
