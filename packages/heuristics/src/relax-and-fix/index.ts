import { pending } from "../pending.ts";
import type { Method } from "../run/method.ts";

export const relaxAndFix: Method = pending("relax-and-fix");
