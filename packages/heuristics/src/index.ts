// `export *` lets the bundler give each thread only what it uses; with named exports, all would load Piscina.
export * from "./explain/index.ts";
export * from "./run/executor.ts";
export type * from "./run/method.ts";
export * from "./run/pool/hosted-pool.ts";
export * from "./run/pool/pool-host.ts";
export * from "./run/pool/thread-pool.ts";
export * from "./run/pool/worker.ts";
export * from "./run/pool/worker-protocol.ts";
export * from "./run/run-clock.ts";
export * from "./run/supervisor.ts";
export type * from "./run/task.ts";
export * from "./run/usable-threads.ts";
export * from "./search/auto.ts";
export * from "./search/discrete/solver/cut-root.ts";
export * from "./search/mip.ts";
export * from "./search/shared/countdown.ts";
export * from "./search/shared/solve-encoding.ts";
