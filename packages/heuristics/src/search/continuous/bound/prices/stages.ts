import { billOf, type Plant, type PlantProduct, sum } from "@lotsmith/core";
import { echelonDemand, orderedProducts } from "../net-demand.ts";
import type { Charges, ProductCharges } from "./charges.ts";
import type { PriceList } from "./relaxation.ts";
import { isBought } from "./stages-apart.ts";
import { LINKS } from "../../../tuning/bound.ts";

/** A product that has components or is one. Indices are those of a price in the first period, or -1. */
export interface Stage {
  item: PlantProduct;
  /** The product as it plans alone. */
  apart: PlantProduct;
  charges: ProductCharges;
  parts: Link[];
  isComponent: boolean;
  /** `Infinity` if no machine makes it. */
  leastUnitCost: number;
  /** The least `toEnd` at which its components can keep a surplus of it from gaining. */
  floor: number;
  /** Takes from a component's holding cost, for the rule that its stock is not negative. */
  stock: number;
  /** For a component being late, and giving up, no more than its parents. */
  late: number;
  lost: number;
  /** For giving up no more than demand. Only orders would gain by that. */
  mostLost: number;
  /** By period, and 0 beyond the last, at the prices in hand: what a unit costs from then on in stock, and what giving one up does. */
  toEnd: Float64Array;
  givingUp: Float64Array;
  /** By period, what a component's stock gains at the plans in hand, and what it gives up beyond its parents. */
  gained: Float64Array;
  ownLoss: Float64Array;
}

export interface Link {
  part: Stage;
  quantity: number;
  /** By period, the one in which the parent's backlog excuses the part's, or -1. Empty if either cannot be late. */
  excusedIn: number[];
}

/** What a unit of a product is worth, roughly: in stock, late and lost. */
interface Worth {
  held: number;
  late: number;
  lost: number;
}

/** Lays out the prices that join a loosened plant's stages. Parents come first. `apart` is from `stagesApart`. */
export function stagesOf(plant: Plant, apart: Plant, charges: Charges, list: PriceList): Stage[] {
  const { products, periods: count } = plant;
  const { parentsFirst, usedIn } = billOf(products);
  const [nets, ordered] = [echelonDemand(plant), orderedProducts(plant)];
  const stages = new Map<number, Stage>();
  const worths: Worth[] = [];

  /** A component takes a share of what its cheapest parent pays. */
  const worthOf = (product: number): Worth => {
    const { holdingCost, backlogCost, lostSaleCost, losable } = products[product];
    const share = (kind: keyof Worth, own: number): number =>
      usedIn[product].reduce((least, { product: parent, quantity }) => {
        const parts = products[parent].components.filter((part) => !isBought(products[part.product]));
        return Math.min(least, (LINKS.share * worths[parent][kind]) / quantity / Math.max(1, parts.length));
      }, own);
    const [late, lost] = [
      share("late", backlogCost),
      share("lost", losable.some(Boolean) ? lostSaleCost : Infinity),
    ];
    const held =
      holdingCost || [share("held", Infinity), late / count, lost / count].find((w) => w > 0 && w < Infinity);
    return { held: held ?? 1, late, lost };
  };

  for (const product of parentsFirst) {
    const item = products[product];
    const { losable, backlogCost } = apart.products[product];
    const [isComponent, mayLose] = [usedIn[product].length > 0, losable.some(Boolean)];
    if (!isComponent && item.components.length === 0 && !(mayLose && ordered.has(product))) continue;
    const { held, late, lost } = (worths[product] = worthOf(product));
    const flow = sum(item.demand.map(Math.abs)) + Math.abs(item.initialNet) + sum(nets[product].due);
    const slope = (LINKS.periodsInALot * flow) / count || 1;
    const add = (isNeeded: boolean, size: number, first = 0, isFree = false): number =>
      isNeeded ? list.add({ count, slope, size: size || held, first, isFree, isShare: true }) : -1;
    const byPeriod = (): Float64Array => new Float64Array(count + item.leadTime + 1);
    const routes = item.machines.map((m) => plant.machines[m].routes[plant.machines[m].routeOf[product]]);
    stages.set(product, {
      item,
      apart: apart.products[product],
      charges: charges.products[product],
      parts: [],
      isComponent,
      leastUnitCost: Math.min(...routes.map((route) => route.unitCost)),
      floor: 0,
      stock: add(isComponent, LINKS.stockSize * held, 0, item.maxStock.some(Number.isFinite)),
      late: add(isComponent && backlogCost < Infinity, LINKS.excuseSize * late, item.holdingCost + late),
      lost: add(isComponent && mayLose, LINKS.excuseSize * lost, lost, true),
      mostLost: add(mayLose && ordered.has(product), Math.max(held, lost)),
      toEnd: byPeriod(),
      givingUp: byPeriod(),
      gained: byPeriod(),
      ownLoss: byPeriod(),
    });
    for (const { product: parent, quantity } of usedIn[product]) {
      const isExcused = backlogCost < Infinity && apart.products[parent].backlogCost < Infinity;
      const excusedIn = (isExcused ? nets[product].lastShort : []).map((short) =>
        short < 0 ? -1 : nets[parent].lastShort[Math.min(count - 1, short + products[parent].leadTime)],
      );
      stages.get(parent)!.parts.push({ part: stages.get(product)!, quantity, excusedIn });
    }
  }
  for (const stage of [...stages.values()].reverse())
    stage.floor = sum(stage.parts.map(({ part, quantity }) => quantity * part.floor)) - stage.leastUnitCost;
  return [...stages.values()];
}
