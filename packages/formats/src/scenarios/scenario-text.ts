import { readTimeOfDay, readWeekdays } from "../tables/dates/date-cells.ts";
import type { Path } from "../input/text-document.ts";
import { kindSpelt, percentageIn } from "./spelling.ts";

type Fields = Record<string, unknown>;
type Warn = (path: Path, message: string) => void;

const NAME_FIELDS = ["product", "family", "machine", "resource", "order", "period"];

const hasFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);
/** Only whole numbers: 1.10 has lost its last digit by now, and must be put in quotes. */
const asName = (value: unknown): unknown => (Number.isSafeInteger(value) ? String(value) : value);

function tidyChange(written: Fields, warn: Warn): Fields {
  const change = { ...written };
  const respell = (field: string, spelt: (text: string) => unknown): void => {
    const text = asName(change[field]);
    if (typeof text === "string") change[field] = spelt(text) ?? text;
  };
  for (const field of NAME_FIELDS.filter((name) => name in change)) {
    const names = change[field];
    change[field] = Array.isArray(names) ? names.map(asName) : asName(names);
  }
  respell("change", kindSpelt);
  respell("days", readWeekdays);
  respell("starts", readTimeOfDay);
  respell("ends", readTimeOfDay);
  for (const field of "scale" in change && "add" in change ? [] : (["scale", "add"] as const)) {
    const percentage = typeof change[field] === "string" && percentageIn(field, change[field]);
    if (!percentage) continue;
    if (percentage.doubt) warn([field], percentage.doubt);
    delete change[field];
    change.scale = percentage.factor;
  }
  return change;
}

/** The document with its changes as the library spells them. What is malformed is left for validation to name. */
export function tidyScenarios(document: unknown, warn: Warn): unknown {
  if (!hasFields(document) || !Array.isArray(document.scenarios)) return document;
  const scenarios = document.scenarios.map((scenario: unknown, s) => {
    if (!hasFields(scenario) || !Array.isArray(scenario.changes)) return scenario;
    const changes = scenario.changes.map((change: unknown, c) =>
      hasFields(change)
        ? tidyChange(change, (path, message) => warn(["scenarios", s, "changes", c, ...path], message))
        : change,
    );
    return { ...scenario, changes };
  });
  return { ...document, scenarios };
}
