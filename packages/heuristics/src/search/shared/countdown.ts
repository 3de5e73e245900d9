/** A function that gives the seconds left of `seconds` from now. */
export function countdown(seconds: number): () => number {
  const end = performance.now() + 1000 * seconds;
  return () => Math.max(0, (end - performance.now()) / 1000);
}
