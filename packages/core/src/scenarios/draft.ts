import type { Shift } from "../calendar/calendar.ts";
import { plainProblem } from "../problem/plain-problem.ts";
import { type Machine, type Order, periodIds, type Problem, valueAt } from "../problem/problem.ts";

/**
 * A copy of a problem for one scenario to change. A change replaces a field of the problem, or of one of its products,
 * machines, routes, orders or resources; it never writes into a list, since all scenarios share those.
 */
export class Draft {
  readonly problem: Problem;
  /** What the user should know about how the changes were made. */
  readonly notes = new Set<string>();
  readonly addedOrders = new Set<Order>();
  readonly #formerShifts = new Map<Machine, Shift[]>();

  constructor(base: Problem) {
    const copies = <Item>(items: Item[]): Item[] => items.map((item) => ({ ...item }));
    this.problem = {
      ...base,
      products: copies(base.products),
      machines: base.machines.map((machine) => ({ ...machine, products: copies(machine.products) })),
      ...(base.orders && { orders: copies(base.orders) }),
      ...(base.resources && { resources: copies(base.resources) }),
    };
  }

  get isDiscrete(): boolean {
    return this.problem.timeModel === "discrete";
  }

  shiftsOf(machine: Machine): Shift[] | undefined {
    return machine.shifts ?? this.#formerShifts.get(machine);
  }

  /** By period, the time that a machine really has, after its shifts and closures. */
  timeOf(machine: Machine): { regular: number[]; overtime: number[] } {
    const [plain] = plainProblem({ ...this.problem, machines: [machine] }).machines;
    const periods = periodIds(this.problem);
    return {
      regular: periods.map((_, t) => valueAt(plain.capacity, t)),
      overtime: periods.map((_, t) => valueAt(plain.overtime?.limit, t)),
    };
  }

  /** Gives a machine a number for each period, in place of any shifts. */
  setCapacity(machine: Machine, capacity: number[]): void {
    if (machine.shifts) {
      this.#formerShifts.set(machine, machine.shifts);
      this.notes.add(
        `${machine.id} has hours in place of its shifts here, so its lots' times of day are not those of a rota`,
      );
      delete machine.shifts;
    }
    machine.capacity = capacity;
  }
}
