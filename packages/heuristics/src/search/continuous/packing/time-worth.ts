import type { Plant, PlantMachine } from "@lotsmith/core";
import { PACKING } from "../../tuning/drafts.ts";
import { priceSizes } from "../bound/prices/price-sizes.ts";
import { earnings, PriceList, timeSold } from "../bound/prices/relaxation.ts";
import { stepEachPrice } from "../bound/prices/step-each-price.ts";
import type { ItemOutlook } from "./item-outlook.ts";

/** By period, the price of time at which items that plan alone about fit the machine. `progress` is told the rounds so far. */
export function timeWorth(
  plant: Plant,
  machine: PlantMachine,
  outlooks: ItemOutlook[],
  progress: (rounds: number) => number,
): Float64Array {
  const { rate, time } = priceSizes(plant, machine);
  const list = new PriceList();
  list.add({ count: plant.periods, size: rate, slope: time });
  const at = (prices: Float64Array, slope: Float64Array): number => {
    let value = outlooks.reduce((total, outlook) => total + outlook.plan(prices, slope), 0);
    prices.forEach((price, period) => {
      value -= earnings(machine, period, price);
      slope[period] -= timeSold(machine, period, price);
    });
    return value;
  };
  let best = { value: -Infinity, prices: list.firstPrices() };
  const onBound = (value: number, prices: Float64Array): void => {
    if (value > best.value) best = { value, prices: prices.slice() };
  };
  stepEachPrice(
    { relaxation: { list, at, work: 0 }, prices: list.firstPrices(), scale: 1, progress, onBound },
    PACKING.boldness,
  );
  return best.prices;
}
