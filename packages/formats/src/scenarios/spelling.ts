// How people write a change, in text files and in tables alike.
import { ACTIONS, type Change, QUANTITIES } from "@lotsmith/core";
import { headingKey, singular } from "../tables/columns.ts";

const OTHER_NAMES: Record<string, Change["change"]> = {
  overtimeLimit: "overtime",
  speed: "rate",
  productionCost: "unitCost",
  backorderCost: "backlogCost",
  lostSalesCost: "lostSaleCost",
  closeMachine: "close",
  closed: "close",
  shift: "addShift",
  removeOrder: "dropOrder",
  cancelOrder: "dropOrder",
};
const keyOf = (text: string): string => singular(headingKey(text));
const KINDS = new Map([
  ...[...QUANTITIES, ...ACTIONS].map((kind) => [keyOf(kind), kind] as const),
  ...Object.entries(OTHER_NAMES).map(([name, kind]) => [keyOf(name), kind] as const),
]);
/** Nobody asks about so small a share as often as about that much more. */
const DOUBTFUL_PERCENT = 50;

/** "Holding cost" gives `holdingCost`. Unknown text stays as it is, to be refused by name. */
export function kindSpelt(text: string): string {
  return KINDS.get(keyOf(text)) ?? text;
}

export interface Percentage {
  factor: number;
  doubt?: string;
}

/** Under `scale`, 110% is 1.1, as is +10%. Under `add`, 10% is too. Undefined unless `text` is a percentage. */
export function percentageIn(field: "scale" | "add", text: string): Percentage | undefined {
  const [, sign, digits] = /^([-+−]?)\s*(\d+(?:[.,]\d+)?)\s*%$/.exec(text.trim()) ?? [];
  if (digits === undefined) return undefined;
  const share = Number(digits.replace(",", "."));
  const isRelative = field === "add" || sign !== "";
  const percent = isRelative ? 100 + (sign === "" || sign === "+" ? share : -share) : share;
  const factor = Number((percent / 100).toPrecision(12));
  if (isRelative || share === 0 || share > DOUBTFUL_PERCENT) return { factor };
  // A spreadsheet drops the plus sign that was typed.
  return { factor, doubt: `${text} is read as ${factor} times as much; for ${text} more, give it as add` };
}
