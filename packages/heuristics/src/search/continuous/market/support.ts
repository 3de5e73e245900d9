import { onceFor, type Plant, type Support, supports } from "@lotsmith/core";
import { MARKET_TURNS } from "../../tuning/market.ts";
import { livesOnOrders } from "../annealing/order-moves.ts";
import { marketSize } from "./market.ts";

/** Each relaxed rule only removes plans or adds a cost. A lot that continues a setup is spared its setup time and cost. */
export const MARKET: Support<"modelled" | "relaxed"> = {
  "continuous time": "modelled",
  "discrete time": "refused",
  "several machines": "modelled",
  orders: "modelled",
  "a warehouse limit": "relaxed",
  "whole batches": "relaxed",
  "safety stock": "relaxed",
  overtime: "modelled",
  "an initial product": "modelled",
  "machines without carry-over": "modelled",
  "machines that must start": "relaxed",
  "a limit on lots per period": "relaxed",
  "forbidden changeovers": "relaxed",
  "minimum lots": "relaxed",
  "setup times or costs": "relaxed",
  "pinned lots": "relaxed",
  components: "refused",
  "lead times": "modelled",
  receipts: "modelled",
  "a largest stock": "relaxed",
  "lost sales": "relaxed",
  "a largest lot": "relaxed",
  "routes for some periods only": "modelled",
  "start-ups from clean": "modelled",
  "runs across periods": "refused",
  "shared resources": "relaxed",
};

export const hasMarket = onceFor(
  (plant: Plant): boolean =>
    livesOnOrders(plant) &&
    plant.doubt === undefined &&
    supports(MARKET, plant) &&
    plant.periods <= MARKET_TURNS.mostPeriods &&
    plant.machines.every(({ routes }) => routes.length <= MARKET_TURNS.mostRoutes) &&
    marketSize(plant) <= MARKET_TURNS.mostSize,
);
