import { pending } from "../pending.ts";
import type { Method } from "../run/method.ts";

export const subtourElimination: Method = pending("subtour-elimination");
export const subtourPatching: Method = pending("subtour-patching");
