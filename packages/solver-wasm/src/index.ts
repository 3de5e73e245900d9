import {
  type Backend,
  HIGHS_CAPABILITIES,
  HIGHS_MONEY_OPTIONS,
  highsOptionsThatVoidProofs,
  HighsSolver,
} from "@lotsmith/core";
import { loadRuntime } from "./runtime.ts";
import { WasmHighs } from "./wasm-highs.ts";

/** HiGHS compiled to WebAssembly. It runs anywhere, and holds its thread for the length of a solve. */
const wasm: Backend = {
  name: "wasm",
  capabilities: HIGHS_CAPABILITIES,
  version: async () => `HiGHS ${(await loadRuntime()).version.string.replace(/^v/, "")}`,
  optionsThatVoidProofs: highsOptionsThatVoidProofs,
  moneyOptions: HIGHS_MONEY_OPTIONS,
  open: async (model, options) => new HighsSolver(new WasmHighs(await loadRuntime(), model), model, options),
};

export default wasm;
