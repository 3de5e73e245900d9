import { CLEAN, costToChange, type PlantMachine, range, timeToChange } from "@lotsmith/core";

/** What a machine may do in a period: be set up for some products, and leave a setup to the next. */
export interface Passage {
  products: number[];
  /** A route, or `CLEAN`. */
  end: number;
  /** The least of any walk that does so, each for itself. A lot that continues the first setup is free. */
  time: number;
  cost: number;
  /** The routes of the quickest such walk, after the first setup. */
  entered: number[];
}

/** From the setup `start`, on a machine with few routes. Walks may repeat routes. */
export function passagesFrom(machine: PlantMachine, start: number): Passage[] {
  const { routes, carryover } = machine;
  const first = {
    touched: start === CLEAN ? 0 : 1 << start,
    at: start,
    time: 0,
    cost: 0,
    entered: [] as number[],
  };
  const least = new Map([[`${first.touched} ${start}`, first]]);
  const waiting = [first];
  for (const walk of waiting)
    for (const to of range(routes.length).filter((route) => route !== walk.at)) {
      const cost = walk.cost + costToChange(machine, walk.at, to) + routes[to].setupCost;
      const time = walk.time + timeToChange(machine, walk.at, to) + routes[to].setupTime;
      const touched = walk.touched | (1 << to);
      const known = least.get(`${touched} ${to}`) ?? { time: Infinity, cost: Infinity, entered: [] };
      if (cost === Infinity || (cost >= known.cost && time >= known.time)) continue;
      const longer = {
        touched,
        at: to,
        time: Math.min(time, known.time),
        cost: Math.min(cost, known.cost),
        entered: time <= known.time ? [...walk.entered, to] : known.entered,
      };
      least.set(`${touched} ${to}`, longer);
      waiting.push(longer);
    }
  return [...least.values()].map(({ touched, at, time, cost, entered }) => ({
    products: routes.filter((_, route) => touched & (1 << route)).map(({ product }) => product),
    end: carryover ? at : CLEAN,
    time,
    cost,
    entered,
  }));
}
