// A process that tries a backend in a worker thread, as a run would use it, and tells its parent how that goes.
import { on } from "node:events";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { messageOf, testBackend } from "@lotsmith/core";
import { describeBackend, importBackend } from "./describe-backend.ts";
import type { ProbeJob, ProbeNews } from "./probe.ts";

function relay(job: ProbeJob): void {
  const worker = new Worker(new URL(import.meta.url), { workerData: job });
  const send = (news: ProbeNews): void => void process.send!(news, () => worker.postMessage(news));
  worker
    .on("message", send)
    .on("error", (error) => send({ failure: messageOf(error) }))
    .on("exit", (code) => send({ failure: `it ended its thread with code ${code}` }));
}

/** Waits until the parent has been told, so that a crash is put down to the right check. */
async function announce(check: string): Promise<void> {
  parentPort!.postMessage({ check } satisfies ProbeNews);
  for await (const [sent] of on(parentPort!, "message")) if ((sent as ProbeNews).check === check) return;
}

async function perform({ url, options, testWith }: ProbeJob): Promise<void> {
  const tell = (news: ProbeNews): void => parentPort!.postMessage(news);
  // Otherwise a promise that never settles would end the thread, and look like a crash.
  setInterval(() => {}, 60_000);
  const backend = await importBackend(url);
  tell({ description: await describeBackend(backend, options) });
  if (testWith)
    await testBackend(backend, {
      options: testWith,
      onCheck: announce,
      onResult: (result) => tell({ result }),
    });
  tell({ finished: true });
}

if (isMainThread) {
  // An ordinary exit would wait for a worker that is stuck in native code.
  process.once("message", relay).on("disconnect", () => process.kill(process.pid, "SIGKILL"));
} else await perform(workerData as ProbeJob);
