export type { AssessedLot, Assessment, Fault, Load, Rule } from "./assessment.ts";
export { emptyAssessment } from "./assessment.ts";
export { checkPlan } from "./check-plan.ts";
export { holdsNoPlan } from "./no-plan.ts";
export { withProvenClaims } from "./proven-claims.ts";
