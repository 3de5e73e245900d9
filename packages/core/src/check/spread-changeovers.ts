/** A changeover whose time may be spent in any of the periods from `earliest` to that of its lot. */
export interface Movable {
  earliest: number;
  period: number;
  time: number;
}

/** One period of a machine, without its movable changeovers. */
export interface Room {
  used: number;
  capacity: number;
  overtimeLimit: number;
  overtimeCost: number;
}

/**
 * Places a machine's changeovers, given in running order, so that they fit if they can and cost the least overtime.
 * Time stays as late as that allows. Returns each one's time in the periods before its lot's.
 *
 * Costs belong to the periods alone, so it is enough to fill the cheapest time as far as it can be, then the next.
 */
export function spreadChangeovers(changeovers: Movable[], rooms: Room[]): Map<number, number>[] {
  const used = rooms.map((room) => room.used);
  const shares = changeovers.map(() => new Map<number, number>());
  const shift = (k: number, period: number, time: number): void => {
    shares[k].set(period, (shares[k].get(period) ?? 0) + time);
    used[period] += time;
  };
  /** Places up to `wanted` in time that costs at most `price`, pushing on the neighbours in `directions`. */
  const place = (k: number, wanted: number, price: number, directions: number[]): number => {
    const { earliest, period } = changeovers[k];
    let left = wanted;
    for (let t = period; t >= earliest && left > 0; t--) {
      const { capacity, overtimeLimit, overtimeCost } = rooms[t];
      const time = Math.min(left, capacity + (overtimeCost <= price ? overtimeLimit : 0) - used[t]);
      if (time <= 0) continue;
      shift(k, t, time);
      left -= time;
    }
    for (const direction of directions) {
      const shared = direction < 0 ? earliest : period;
      const held = Math.min(left, shares[k + direction]?.get(shared) ?? 0);
      if (held <= 0) continue;
      const freed = place(k + direction, held, price, [direction]);
      shift(k + direction, shared, -freed);
      shift(k, shared, freed);
      left -= freed;
    }
    return wanted - left;
  };
  const prices = [-1, ...new Set(rooms.map((room) => room.overtimeCost).sort((a, b) => a - b))];
  const unplaced = changeovers.map(({ time }) => time);
  for (const price of prices)
    unplaced.forEach((time, k) => (unplaced[k] -= time > 0 ? place(k, time, price, [-1, 1]) : 0));
  return changeovers.map(
    ({ period, time }, k) =>
      new Map([...shares[k]].filter(([t, share]) => t < period && share > 1e-10 * time)),
  );
}
