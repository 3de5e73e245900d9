// The entry of every worker thread, and of the process that hosts the workers of a third party's backend.
import { isMainThread } from "node:worker_threads";

export { handleTask as default } from "@lotsmith/heuristics";

if (isMainThread) {
  const { hostWorkers } = await import("./solving/workers.ts");
  hostWorkers(Number(process.argv[2]));
}
