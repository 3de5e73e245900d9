export * from "./discrete/index.ts";
export * from "./flow/index.ts";
export * from "./formulation-for.ts";
export * from "./parts/amount-needed.ts";
export * from "./parts/formulation.ts";
export * from "./parts/machine-time.ts";
export * from "./parts/split-into-lots.ts";
export * from "./parts/stock-balance.ts";
