// `export *` lets the bundler give each thread only what it uses; with named exports, all would load Piscina.
export * from "./methods.ts";
export type { BackendChoice, OpenExecutor } from "./run/executor.ts";
export type { MethodOptions } from "./run/method.ts";
export * from "./run/pool/hosted-pool.ts";
export * from "./run/pool/pool-host.ts";
export * from "./run/pool/thread-pool.ts";
export * from "./run/pool/worker.ts";
export * from "./run/search.ts";
