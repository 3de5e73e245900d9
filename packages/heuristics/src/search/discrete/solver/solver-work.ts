/** Backends do not count their work, so it is estimated from the arcs of a model, as measured with HiGHS. */
export function rootWork(arcs: number): number {
  return 0.05 + (arcs / 2500) ** 1.5;
}

/** The nodes of branch and bound that come to `work`. */
export function nodesFor(work: number, arcs: number): number {
  return Math.max(1, Math.floor((150 * work) / rootWork(arcs)));
}
