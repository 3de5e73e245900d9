export { Coordinator, type Seat } from "./coordinator/coordinator.ts";
export { type LocalWorkers, QueueExecutor } from "./coordinator/queue-executor.ts";
export { ClusterWorker, type WorkerSettings } from "./worker/cluster-worker.ts";
