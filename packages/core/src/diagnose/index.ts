export { dataWarnings } from "./data-warnings.ts";
export { countShortages } from "./shortages.ts";
export { unmetDemandNotes } from "./unmet-notes.ts";
export { listed, roundedUp } from "./wording.ts";
