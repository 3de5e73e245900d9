// The entry of every worker thread, and of the process that hosts the workers of a third party's backend.
import { isMainThread } from "node:worker_threads";
import { type TaskHandler, taskHandler } from "@lotsmith/heuristics";
import { FORMULATIONS, taskNamed } from "./methods.ts";

const handleTask: TaskHandler = taskHandler({ taskNamed, formulations: FORMULATIONS });
export default handleTask;

if (isMainThread) {
  const { hostWorkers } = await import("./solving/workers.ts");
  hostWorkers(Number(process.argv[2]));
}
