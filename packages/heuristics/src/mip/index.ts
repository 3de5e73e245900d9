import { pending } from "../pending.ts";
import type { Method } from "../run/method.ts";

export const mip: Method = pending("mip");
