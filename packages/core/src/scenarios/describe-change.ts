import { type Change, inWords } from "./scenario.ts";

const listed = (value: unknown): string => [value].flat().join(", ");

function amountOf({ scale, set, add }: Change): string | undefined {
  if (scale !== undefined) return `× ${scale}`;
  if (add !== undefined) return `${add < 0 ? "−" : "+"} ${Math.abs(add)}`;
  return set === undefined ? undefined : `set to ${listed(set)}`;
}

function timeOf({ period, from, to }: Change): string | undefined {
  if (period !== undefined) return `in ${listed(period)}`;
  if (from === undefined) return to && `until ${to}`;
  return to === undefined ? `from ${from} on` : `from ${from} to ${to}`;
}

/** Such as "demand × 1.1 for family Napkins from W12 on", so that a reader can see how a change was understood. */
export function describeChange(change: Change): string {
  const { product, family, machine, resource, order, days, starts, ends, quantity, revenue, required } =
    change;
  const lines =
    change.lines ?? (quantity === undefined ? undefined : [{ product: listed(product), quantity }]);
  const items =
    lines?.map((line) => `${line.quantity} of ${line.product}`) ??
    [product ?? [], family ? `family ${listed(family)}` : []].flat();
  return [
    inWords(change.change),
    amountOf(change),
    order && `${change.change.endsWith("Order") ? "" : "of order "}${listed(order)}`,
    starts && `${listed(days ?? "daily")} ${starts}–${ends}`,
    items.length > 0 && `for ${listed(items)}`,
    machine && `${change.change === "close" ? "" : "on "}${listed(machine)}`,
    resource && `of ${listed(resource)}`,
    timeOf(change),
    revenue !== undefined && `earning ${listed(revenue)}`,
    required && "(required)",
  ]
    .filter(Boolean)
    .join(" ");
}
