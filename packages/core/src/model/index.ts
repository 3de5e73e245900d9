export * from "./model.ts";
export * from "./model-builder.ts";
