// The columns that many tables have, and the words in which the others are declared.
import type { Column, Measure } from "../tables/columns.ts";
import { SYNONYMS } from "./synonyms.ts";

export type More = Partial<Column>;
export type ColumnsOf<Fields, Elsewhere extends string = never> = Record<
  Exclude<keyof Fields, Elsewhere>,
  Column
>;

export const name = (title: string, more?: More): Column => ({ title, kind: "name", ...more });
export const flag = (title: string): Column => ({ title, kind: "flag" });
export const amount = (title: string, measure?: Measure, more?: More): Column => ({
  title,
  kind: "number",
  measure,
  ...more,
});
export const required = { required: true };
export const blankIsSpecial = { blankIsSpecial: true };

export const mayBeOwn = { mayBeOwn: true };

export const PRODUCT_NAME = name("Product", {
  ...required,
  aliases: ["Product id", "Product code", "SKU", "Item"],
  synonyms: SYNONYMS.product,
  isKey: true,
});
export const MACHINE_NAME = name("Machine", {
  ...required,
  aliases: ["Machine id", "Line", "Resource"],
  synonyms: SYNONYMS.machine,
  isKey: true,
});
export const ORDER_NAME = name("Order", {
  ...required,
  aliases: ["Order id", "Order no", "Order number"],
  synonyms: SYNONYMS.order,
});
export const PERIOD_NAME = name("Period", {
  ...required,
  aliases: ["Week", "Month", "Day", "Date"],
  synonyms: SYNONYMS.period,
});
export const QUANTITY = amount("Quantity", "quantity", {
  ...required,
  aliases: ["Qty"],
  synonyms: SYNONYMS.quantity,
});
