import { pending } from "../pending.ts";
import type { Method } from "../run/method.ts";

export const lotThenSequence: Method = pending("lot-then-sequence");
