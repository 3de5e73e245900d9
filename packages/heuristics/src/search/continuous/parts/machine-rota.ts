import { type Plant, type Random, range } from "@lotsmith/core";

/** Chooses groups of related machines, so that every machine gets its turn and the groups' edges keep moving. */
export class MachineRota {
  readonly #plant: Plant;
  /** By machine: the others that share a product or an order with it, and how many. */
  readonly #links: Map<number, number>[];
  readonly #turns: number[];

  constructor(plant: Plant) {
    this.#plant = plant;
    this.#links = plant.machines.map(() => new Map());
    this.#turns = plant.machines.map(() => 0);
    const link = (machines: number[]): void => {
      // A ring links them all, without the square of their number.
      machines.forEach((a, k) => {
        const b = machines[(k + 1) % machines.length];
        if (a === b) return;
        this.#links[a].set(b, (this.#links[a].get(b) ?? 0) + 1);
        this.#links[b].set(a, (this.#links[b].get(a) ?? 0) + 1);
      });
    };
    for (const { machines } of plant.products) link(machines);
    for (const { lines } of plant.orders)
      link(lines.flatMap(({ product }) => plant.products[product].machines));
  }

  /** Free machines with about `choices` in all, beginning with a wanted one. Empty if no wanted machine is free. */
  next(
    choices: number,
    isFree: (machine: number) => boolean,
    isWanted: (machine: number) => boolean,
    random: Random,
  ): number[] {
    const { machines, periods } = this.#plant;
    const waiting = random.shuffled(
      range(machines.length).filter((machine) => isFree(machine) && isWanted(machine)),
    );
    waiting.sort((a, b) => this.#turns[a] - this.#turns[b]);
    const group: number[] = [];
    const pull = new Map<number, number>();
    let left = choices;
    for (let machine = waiting.at(0); machine !== undefined;) {
      group.push(machine);
      this.#turns[machine]++;
      left -= periods * machines[machine].routes.length;
      pull.delete(machine);
      for (const [other, count] of this.#links[machine])
        if (isFree(other) && !group.includes(other)) pull.set(other, (pull.get(other) ?? 0) + count);
      // A machine that has had many turns, or is not wanted, is drawn less.
      const weights = Array.from(
        pull,
        ([other, count]) =>
          (count * (isWanted(other) ? 1 : 0.1)) /
          2 ** Math.min(20, this.#turns[other] - this.#turns[group[0]]),
      );
      machine =
        pull.size > 0
          ? [...pull.keys()][random.weighted(weights)]
          : waiting.find((other) => !group.includes(other));
      if (machine !== undefined && left < (periods * machines[machine].routes.length) / 2) break;
    }
    return group;
  }
}
