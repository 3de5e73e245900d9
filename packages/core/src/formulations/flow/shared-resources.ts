import type { ModelBuilder, Term } from "../../model/model-builder.ts";
import { CLEAN, type Plant } from "../../problem/plant.ts";
import type { PeriodFlow } from "./flow-columns.ts";

const times = (terms: Term[], factor: number): Term[] =>
  terms.map(([column, time]) => [column, time * factor]);

/** Rule 15. `flows` are by machine, then period. */
export function limitResources(builder: ModelBuilder, plant: Plant, flows: PeriodFlow[]): void {
  plant.resources.forEach(({ capacity, uses }, resource) =>
    capacity.forEach((limit, period) => {
      const taken = uses.flatMap(({ machine, changeover, production }) => {
        const { arcs, changing, making } = flows[machine * plant.periods + period];
        const finishing = arcs
          .filter(({ from, origin }) => (origin ?? from) === CLEAN)
          .map(({ column }): Term => [column, plant.machines[machine].changeoverDone]);
        return [...times([...changing, ...finishing], changeover), ...times(making, production)];
      });
      builder.atMost({ kind: "resource", period, slot: resource }, taken, limit);
    }),
  );
}
