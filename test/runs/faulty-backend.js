// HiGHS, with a fault. Options: `fault` names it, and with `once` it strikes only the solve that creates that file.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { wasm } from "lotsmith/model";

const FAULTS = {
  throw() {
    throw new Error("licence server unreachable");
  },
  exit: () => process.exit(7),
  throwLater: () =>
    new Promise(() =>
      setTimeout(() => {
        throw new Error("stray callback");
      }),
    ),
  crash: () => process.kill(process.pid, "SIGKILL"),
  spin() {
    while (true);
  },
  /** Native code, which not even terminating the thread interrupts. */
  block: () => spawnSync(process.execPath, ["-e", "setTimeout(() => {}, 200_000)"]),
  chatter: () => console.log("iteration 1"),
};

function isFirstToCreate(file) {
  try {
    writeFileSync(file, String(process.pid), { flag: "wx" });
    return true;
  } catch {
    return false;
  }
}

export default {
  name: "faulty",
  capabilities: { progress: true, interrupt: true },
  async open(model, { fault, once }) {
    const solver = await wasm.open(model, {});
    return {
      async solve(request) {
        if (!once || isFirstToCreate(once)) await FAULTS[fault]();
        return solver.solve(request);
      },
      dispose: () => solver.dispose(),
    };
  },
};
