export { dataWarnings } from "./data-warnings.ts";
export { countShortages } from "./shortages.ts";
export { listed } from "./wording.ts";
