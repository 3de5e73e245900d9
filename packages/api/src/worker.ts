// The entry of every worker thread, and of the process that hosts the workers of a third party's backend.
import { isMainThread } from "node:worker_threads";
import { taskHandler } from "@lotsmith/heuristics";
import { FORMULATIONS, taskNamed } from "./methods.ts";

export default taskHandler({ taskNamed, formulations: FORMULATIONS });

if (isMainThread) {
  const { hostWorkers } = await import("./solving/workers.ts");
  hostWorkers(Number(process.argv[2]));
}
