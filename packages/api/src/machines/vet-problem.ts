import {
  type AnchoredProblem,
  BackendError,
  messageOf,
  parseProblem,
  planIssues,
  unpackProblem,
} from "@lotsmith/core";

/** Throws a `BackendError` unless the bytes are a problem as a coordinator packs it. */
export function vetProblem(packed: Uint8Array): void {
  try {
    const { anchor, ...problem } = unpackProblem(packed) as AnchoredProblem;
    parseProblem(problem);
    if (anchor && (!(anchor.cost >= 0) || planIssues({ lots: anchor.lots }).length > 0))
      throw new Error("the plan to stay near is malformed");
  } catch (error) {
    throw new BackendError(`the worker refused the problem: ${messageOf(error).split("\n")[0]}`);
  }
}
