export { generateProblem, RECIPES } from "@lotsmith/papers/recipes";
