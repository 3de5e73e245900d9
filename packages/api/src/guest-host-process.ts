// The entry of the process in which `lotsmith worker` serves one run, whose problem it has no reason to trust.
import { hostPool } from "@lotsmith/heuristics";
import { vetProblem } from "./machines/vet-problem.ts";
import { WORKER_URL } from "./solving/workers.ts";

hostPool(WORKER_URL, Number(process.argv[2]), vetProblem);
