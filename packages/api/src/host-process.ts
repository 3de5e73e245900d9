// The entry of the process that hosts a run's workers, where they could otherwise take the plan down with them.
import { hostPool } from "@lotsmith/heuristics";
import { WORKER_URL } from "./solving/workers.ts";

hostPool(WORKER_URL, Number(process.argv[2]));
