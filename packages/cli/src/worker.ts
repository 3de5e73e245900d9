export { handleTask as default } from "@lotsmith/heuristics";
