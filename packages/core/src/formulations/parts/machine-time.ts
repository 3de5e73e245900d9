import type { ModelBuilder, Term } from "../../model/model-builder.ts";
import type { Plant, PlantMachine } from "../../problem/plant.ts";

/** Capacity and overtime together. */
export function timeAvailable(machine: PlantMachine, period: number): number {
  return machine.capacity[period] + machine.overtimeLimit[period];
}

/** Keeps `used` within the machine's capacity and paid overtime. Returns the row. */
export function limitMachineTime(
  builder: ModelBuilder,
  plant: Plant,
  cell: { machine: number; period: number },
  used: Term[],
): number {
  const { machine, period } = cell;
  const { capacity, overtimeLimit, overtimeCost } = plant.machines[machine];
  const terms = [...used];
  if (overtimeLimit[period] > 0) {
    const overtime = { cost: overtimeCost[period], upper: overtimeLimit[period] };
    terms.push([builder.continuous({ kind: "overtime", machine, period }, overtime), -1]);
  }
  return builder.atMost({ kind: "capacity", machine, period }, terms, capacity[period]);
}
