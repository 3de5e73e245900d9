import { pending } from "../pending.ts";
import type { Method } from "../run/method.ts";

export const cuttingPlanes: Method = pending("cutting-planes");
