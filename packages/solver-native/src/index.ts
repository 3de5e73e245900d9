import {
  type Backend,
  HIGHS_CAPABILITIES,
  HIGHS_MONEY_OPTIONS,
  highsOptionsThatVoidProofs,
  HighsSolver,
} from "@lotsmith/core";
import { loadAddon, packageFile } from "./addon.ts";
import { NativeHighs } from "./native-highs.ts";

/** The Node.js script that builds the addon. */
export const buildScript: string = packageFile("scripts/build.mjs");

/** HiGHS as machine code. It solves on a thread of its own, so the caller's event loop keeps turning. */
const native: Backend = {
  name: "native",
  capabilities: HIGHS_CAPABILITIES,
  version: () => `HiGHS ${loadAddon().version}`,
  optionsThatVoidProofs: highsOptionsThatVoidProofs,
  moneyOptions: HIGHS_MONEY_OPTIONS,
  open: (model, options) => new HighsSolver(new NativeHighs(model), model, options),
};

export default native;
