import { type ChoiceColumns, lotColumns, type Plant, range, sumOf, type Term } from "@lotsmith/core";
import { type Cut, type Separator, valueOf } from "../../shared/cut-loop.ts";
import { BOUND_STAGES } from "../../tuning/bound.ts";
import { LEAST_VIOLATION, merged, type ProductColumns, scaled, startUp } from "./cut.ts";
import { type Amount, covering, type Echelons, type Needs } from "./needs.ts";

/** Ways to limit what a choice supplies to an interval's demand. `run` lasts through each `runGoesOn` after it. */
type Way = "amount" | "lots" | "run" | "runGoesOn";

type Ways<T> = Record<Way, T>;

/** Periods of arrival. Backlog is counted in the last, and in those where it is at most `threshold`. */
interface Interval {
  first: number;
  last: number;
  threshold: number;
}

const TIE = 1e-9;

/** An interval that needs less than this share of all that has been needed may need nothing but for rounding. */
const NOISE = 1e-9;

const NOTHING: Amount = { terms: [], constant: 0 };

function termsOf(choice?: ChoiceColumns): Ways<Term[]> {
  if (!choice) return { amount: [], lots: [], run: [], runGoesOn: [] };
  return {
    amount: [[choice.quantity.column, choice.quantity.unit]],
    lots: sumOf(lotColumns(choice)),
    run: [[choice.setup, 1]],
    // With a lead time, an interval may begin before the first period's lots arrive, and so before any run.
    runGoesOn: choice.place.period > 0 ? startUp(choice) : [[choice.setup, 1]],
  };
}

/**
 * The smallest valid limit on what one machine supplies, where period k can serve `reach[k]` at most. A period
 * supplies its amount, or its reach if it has a lot. All periods of a run together supply the reach of the one
 * in which the machine is first set up (a start-up inequality). `ways` gains each period's way, from the last.
 */
function leastSupply(
  choices: Ways<number>[],
  reach: Float64Array,
  { first, last }: Interval,
  ways?: Way[],
): number {
  const steps: { alone?: Way; inRun: Way }[] | undefined = ways && [];
  let [best, inRun] = [0, Infinity];
  for (let k = first; k <= last; k++) {
    const { amount, lots, run, runGoesOn } = choices[k];
    const goingOn = inRun + reach[k] * runGoesOn;
    const begun = best + reach[k] * run;
    const byLots = reach[k] * lots < amount - TIE;
    const alone = best + (byLots ? reach[k] * lots : amount);
    const begins = begun < goingOn - TIE;
    inRun = begins ? begun : goingOn;
    const isAlone = alone < inRun - TIE;
    best = isAlone ? alone : inRun;
    steps?.push({
      alone: isAlone ? (byLots ? "lots" : "amount") : undefined,
      inRun: begins ? "run" : "runGoesOn",
    });
  }
  for (const step of steps?.reverse() ?? [])
    ways!.push((ways!.at(-1) === "runGoesOn" ? undefined : step.alone) ?? step.inRun);
  return best;
}

/** Sets what each period can serve: all that is needed after the last period before it whose backlog is counted. Returns that backlog. */
function setReach(
  reach: Float64Array,
  least: number[],
  late: number[],
  { first, last, threshold }: Interval,
): number {
  let [met, counted] = [least[first - 1] ?? 0, 0];
  for (let k = first; k <= last; k++) {
    reach[k] = Math.max(0, least[last] - met);
    if (late[k] > threshold && k < last) continue;
    met = Math.max(met, least[k]);
    counted += late[k];
  }
  return counted;
}

/**
 * (l,S) inequalities with backlog, in echelon stock: what an interval needs comes from the stock before it, from setups
 * whose lots arrive in it, or is late or lost. Each period whose backlog is counted stops later setups from serving the
 * needs up to it.
 *
 * Take the first period in which a counted setup occurs. The needs up to the last counted backlog before it were met
 * without it, and its coefficient is all the rest.
 */
export function demandCuts(
  plant: Plant,
  { product, choices }: ProductColumns,
  echelons: Echelons,
): Separator {
  const { leadTime } = plant.products[product];
  const terms = choices.map((row) => row.map((_, period) => termsOf(row[period - leadTime])));
  const [fromStart, fromStock] = [echelons.netNeeds(product), echelons.needsBesideOrders(product)];
  const arrived = echelons.arrived(product);
  const reach = new Float64Array(plant.periods);

  return (values) => {
    const valued = ({ least, late, lost }: Needs): Record<keyof Needs, number[]> => ({
      least,
      late: late.map((each) => valueOf(each, values)),
      lost: lost.map((each) => valueOf(each, values)),
    });
    const [startValues, stockValues] = [valued(fromStart), valued(fromStock)];
    const before = arrived.map(
      (amount, k) => amount.constant + valueOf(amount.terms, values) + stockValues.late[k],
    );
    const made = terms.map((row) =>
      row.map(({ amount, lots, run, runGoesOn }) => ({
        amount: valueOf(amount, values),
        lots: valueOf(lots, values),
        run: valueOf(run, values),
        runGoesOn: valueOf(runGoesOn, values),
      })),
    );

    function mostBroken(last: number): Interval | undefined {
      let worst: Interval | undefined;
      let violation = LEAST_VIOLATION;
      for (let first = Math.max(0, last + 1 - BOUND_STAGES.longestInterval); first <= last; first++) {
        const { least, late, lost } = first > 0 ? stockValues : startValues;
        const total = least[last] - (least[first - 1] ?? 0);
        const missing = least[last] - lost[last] - (before[first - 1] ?? 0);
        if (least[last] <= least[last - 1] || total <= NOISE * Math.abs(least[last])) continue;
        if (missing - late[last] <= violation * total) continue;
        for (const threshold of new Set([0, ...late.slice(first, last)])) {
          const interval = { first, last, threshold };
          let broken = missing - setReach(reach, least, late, interval);
          for (const row of made) broken -= leastSupply(row, reach, interval);
          if (broken > violation * total) [worst, violation] = [interval, broken / total];
        }
      }
      return worst;
    }

    function write(interval: Interval): Cut {
      const { first, last, threshold } = interval;
      const [needs, { least, late }] = first > 0 ? [fromStock, stockValues] : [fromStart, startValues];
      setReach(reach, least, late, interval);
      const supplied = made.flatMap((row, m) => {
        const ways: Way[] = [];
        leastSupply(row, reach, interval, ways);
        return ways.flatMap((way, k) =>
          scaled(terms[m][last - k][way], way === "amount" ? 1 : reach[last - k]),
        );
      });
      const counted = needs.late.filter(
        (_, k) => k === first - 1 || k === last || (k >= first && k < last && late[k] <= threshold),
      );
      const stock = arrived[first - 1] ?? NOTHING;
      const total = least[last] - (least[first - 1] ?? 0);
      return {
        terms: scaled(
          merged([...stock.terms, ...covering(counted), ...needs.lost[last], ...supplied]),
          1 / total,
        ),
        least: (least[last] - stock.constant) / total,
      };
    }

    return range(plant.periods)
      .flatMap((last) => mostBroken(last) ?? [])
      .map(write);
  };
}
