import { type Plant, type Schedule, timeToChange, twinsOf, walksOf } from "@lotsmith/core";
import { mayStop } from "./timetable.ts";

/** A schedule as a timetable takes it, by cell. */
export interface Listing {
  /** Lots of one product or of twins that follow each other are one visit. */
  routes: number[][];
  stops: Uint8Array;
}

/** A period stops where it changes over at once, and so do the empty ones before it that its changeover may need. */
function markStops(plant: Plant, schedule: Schedule, stops: Uint8Array): void {
  walksOf(plant, schedule).forEach((walks, m) => {
    const machine = plant.machines[m];
    if (!mayStop(machine)) return;
    for (let period = plant.periods - 1, timeLeft = 0; period >= 0; period--) {
      const {
        routes: [opening, next],
        lots,
      } = walks[period];
      if (lots.length === 0) {
        stops[m * plant.periods + period] = Number(timeLeft > 0);
        timeLeft -= machine.capacity[period];
        continue;
      }
      const changesAtOnce = machine.routeOf[lots[0].product] !== opening;
      stops[m * plant.periods + period] = Number(changesAtOnce);
      timeLeft = changesAtOnce && machine.spans ? timeToChange(machine, opening, next) : 0;
    }
  });
}

export function listingOf(plant: Plant, schedule: Schedule): Listing {
  const { machines, periods } = plant;
  const routes = Array.from({ length: machines.length * periods }, (): number[] => []);
  const leaders = machines.map((machine) => twinsOf(machine).leaderOf);
  for (const { machine, period, product } of schedule.lots) {
    const [listed, route] = [
      routes[machine * periods + period],
      leaders[machine][machines[machine].routeOf[product]],
    ];
    if (listed.at(-1) !== route) listed.push(route);
  }
  const stops = new Uint8Array(routes.length);
  if (machines.some(mayStop)) markStops(plant, schedule, stops);
  return { routes, stops };
}
