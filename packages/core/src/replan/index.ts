export * from "./remainder.ts";
