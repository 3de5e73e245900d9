import { pending } from "../pending.ts";
import type { Method } from "../run/method.ts";

/** What `auto` runs in discrete time. */
export const discreteSearch: Method = pending("auto");
