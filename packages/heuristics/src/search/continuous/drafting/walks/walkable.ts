import { type Plant, sum } from "@lotsmith/core";
import { WALKS } from "../../../tuning/drafts.ts";
import { Line } from "../line.ts";
import { tightFamiliesOf } from "../route-families.ts";
import { scalesOf } from "../scales.ts";
import { Stops, stopsOf } from "./stops.ts";

/** Undefined where a walk would miss a limit or a cost, be too slow, or do no better than products and families alone. */
export function stopsWorthWalking(line: Line, lotCost: number): Stops | undefined {
  const { machine, counts } = line;
  const { routes, maxLots } = machine;
  if (maxLots < routes.length || routes.some(({ changeCost }) => changeCost.some(Boolean))) return undefined;
  const families = stopsOf(machine);
  const most = Math.min(WALKS.stops.most, WALKS.mostTableEntries / counts.length ** 2);
  if (families.length < WALKS.stops.least || families.length > most) return undefined;
  const stops = new Stops(line, families);
  const shared = families.filter((family) => family.routes.length > 1);
  const hasLooseFamilies = shared.length > tightFamiliesOf(machine).length;
  return hasLooseFamilies || stops.usualSaving > WALKS.leastSaving * lotCost ? stops : undefined;
}

/** Whether most routes are in families, on machines whose walks a draft plans. */
export function isWalkedInFamilies(plant: Plant): boolean {
  const { forbidden, lotCost } = scalesOf(plant);
  const inFamilies = plant.machines
    .flatMap((machine) => stopsWorthWalking(new Line(machine, forbidden), lotCost)?.families ?? [])
    .flatMap(({ routes }) => (routes.length > 1 ? routes : []));
  return 2 * inFamilies.length > sum(plant.machines.map(({ routes }) => routes.length));
}
