// The changes that add or drop an order.
import type { Order } from "../problem/problem.ts";
import { quoted } from "../validation/near-name.ts";
import type { Draft } from "./draft.ts";
import { Misfit, PERIOD_FIELDS, Selection } from "./selection.ts";

function linesIn(selection: Selection): Order["lines"] {
  const { problem, change } = selection;
  const { lines, product, quantity } = change;
  if (lines ? selection.has("product", "quantity") : product === undefined || quantity === undefined)
    throw new Misfit(lines ? "lines" : "quantity", "an order needs a product and a quantity, or else lines");
  return (lines ?? [{ product, quantity: quantity! }]).flatMap((line) =>
    new Selection(problem, { change: change.change, product: line.product })
      .products()
      .map(({ id }) => ({ product: id, quantity: line.quantity })),
  );
}

function termsIn(selection: Selection): Omit<Order, "id" | "lines"> {
  const [{ revenue, required }, periods] = [selection.change, selection.periods()];
  if (periods.at(-1)! - periods[0] >= periods.length)
    throw new Misfit("period", "an order's periods must follow each other");
  const [from, to] = [periods[0], periods.at(-1)!].map((t) => selection.periodIds[t]);
  return { from, to, ...(revenue !== undefined && { revenue }), ...(required !== undefined && { required }) };
}

/** A second change with the same id adds a line, as a second row of a table does. */
export function addOrder(selection: Selection, { problem, addedOrders }: Draft): void {
  selection.allowOnly(["order", "lines", "product", "quantity", "revenue", "required", ...PERIOD_FIELDS]);
  const { order: id } = selection.change;
  if (typeof id !== "string") throw new Misfit("order", "a new order needs one name");
  const [lines, terms, known] = [
    linesIn(selection),
    termsIn(selection),
    problem.orders?.find((order) => order.id === id),
  ];
  if (!known) {
    if (!terms.required && ![terms.revenue].flat().some(Boolean))
      throw new Misfit(
        "revenue",
        "an order that earns nothing is always declined; give its revenue, or make it required",
      );
    const order = { id, lines, ...terms };
    problem.orders = [...(problem.orders ?? []), order];
    addedOrders.add(order);
    return;
  }
  if (!addedOrders.has(known))
    throw new Misfit("order", `there is an order ${quoted(id)} already; drop it first, or use another name`);
  const isStated = (term: keyof typeof terms): boolean =>
    selection.has(term) || (selection.has("period") && /from|to/.test(term));
  const clash = (["from", "to", "revenue", "required"] as const).find(
    (term) => isStated(term) && String(terms[term]) !== String(known[term] ?? false),
  );
  if (clash)
    throw new Misfit(
      clash,
      `differs from the first line of the order ${quoted(id)}; it holds for the whole order`,
    );
  known.lines = [...known.lines, ...lines];
}

export function dropOrder(selection: Selection, { problem }: Draft): void {
  selection.allowOnly(["order"]);
  if (!selection.has("order")) throw new Misfit("order", "is missing; name the order to drop");
  const dropped = new Set(selection.orders().map(({ id }) => id));
  const { orders = [], frozen } = problem;
  problem.orders = orders.filter(({ id }) => !dropped.has(id));
  if (frozen?.deliveries)
    problem.frozen = { ...frozen, deliveries: frozen.deliveries.filter(({ order }) => !dropped.has(order)) };
}
