import { pending } from "../pending.ts";
import type { Method } from "../run/method.ts";

export const fixAndOptimize: Method = pending("fix-and-optimize");
