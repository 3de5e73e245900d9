export { methodNamed } from "./methods.ts";
export type { MethodOptions } from "./run/method.ts";
export { openPool } from "./run/pool.ts";
export { Search } from "./run/search.ts";
export { handleTask } from "./run/worker.ts";
export type { BackendChoice } from "./run/worker-protocol.ts";
