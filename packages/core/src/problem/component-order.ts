/**
 * Orders products so that each comes before its components. Products on a cycle of components, or below one,
 * are left out.
 */
export function parentsFirst(components: readonly (readonly number[])[]): number[] {
  const parentsLeft = components.map(() => 0);
  for (const parts of components) for (const part of parts) parentsLeft[part]++;
  const order = parentsLeft.flatMap((count, product) => (count === 0 ? [product] : []));
  for (let at = 0; at < order.length; at++)
    for (const part of components[order[at]]) if (--parentsLeft[part] === 0) order.push(part);
  return order;
}

/** Products of which each needs the next and the last needs the first. Empty if there is no such cycle. */
export function componentCycle(components: readonly (readonly number[])[]): number[] {
  const ordered = new Set(parentsFirst(components));
  const parentOf = new Map<number, number>();
  components.forEach((parts, product) => {
    if (!ordered.has(product)) for (const part of parts) parentOf.set(part, product);
  });
  // Each product that was left out has a parent that was too, so going up must come round.
  const seen = new Set<number>();
  let [product] = parentOf.keys();
  if (product === undefined) return [];
  for (; !seen.has(product); product = parentOf.get(product)!) seen.add(product);
  const path = [...seen];
  const cycle = path.slice(path.indexOf(product)).reverse();
  const first = cycle.indexOf(Math.min(...cycle));
  return [...cycle.slice(first), ...cycle.slice(0, first)];
}
