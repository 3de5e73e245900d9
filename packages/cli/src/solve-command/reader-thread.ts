// The entry of the thread that reads large inputs.
import { parentPort, workerData } from "node:worker_threads";
import { InputError, packProblem } from "@lotsmith/core";
import { type InputPaths, readHere, type ReaderAnswer } from "./read-inputs.ts";

const answer: ReaderAnswer = await readHere(workerData as InputPaths).then(
  // JSON is taken in several times faster than a structured clone.
  ({ problem, ...rest }) => ({ problem: packProblem(problem), rest: JSON.stringify(rest) }),
  (error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    return { issues: error.issues, file: error.file };
  },
);
parentPort!.postMessage(answer);
