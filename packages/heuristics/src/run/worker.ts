import type { MessagePort } from "node:worker_threads";
import { type Backend, compilePlant } from "@lotsmith/core";
import { Piscina } from "piscina";
import { taskNamed } from "../methods.ts";
import { RunClock } from "./run-clock.ts";
import type { Reporter } from "./task.ts";
import { performTask, type Workbench } from "./task-context.ts";
import type { Report, TaskRequest, WorkerSetup } from "./worker-protocol.ts";

let workbench: Promise<Workbench> | undefined;

async function setUp({ problem, backend, clock }: WorkerSetup): Promise<Workbench> {
  const loaded = (await import(backend.url)) as { default: Backend };
  return {
    plant: compilePlant(problem),
    backend: loaded.default,
    backendOptions: backend.options,
    clock: new RunClock(clock),
  };
}

function reporterOn(port: MessagePort): Reporter {
  const send = (report: Report): void => port.postMessage(report);
  return {
    offer: (value) => send({ call: "offer", value }),
    proveBound: (value) => send({ call: "proveBound", value }),
    proveInfeasible: () => send({ call: "proveInfeasible", value: undefined }),
    stage: (value) => send({ call: "stage", value }),
    note: (value) => send({ call: "note", value }),
    warn: (value) => send({ call: "warn", value }),
  };
}

/** What Piscina calls, on a worker thread. */
export async function handleTask({ task, input, reports }: TaskRequest): Promise<unknown> {
  workbench ??= setUp(Piscina.workerData as WorkerSetup);
  return performTask(taskNamed(task), input as never, await workbench, reporterOn(reports));
}
