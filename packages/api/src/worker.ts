// The entry of every worker thread.
import { type TaskHandler, taskHandler } from "@lotsmith/heuristics";
import native from "@lotsmith/solver-native";
import { builtInUrl } from "./backends/built-in.ts";
import { FORMULATIONS, taskNamed } from "./methods.ts";

const handleTask: TaskHandler = taskHandler({
  taskNamed,
  formulations: FORMULATIONS,
  loadedBackends: new Map([[builtInUrl("native"), native]]),
});
export default handleTask;
