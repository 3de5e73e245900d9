import { type Command, Option } from "commander";
import type { BackendOptions } from "@lotsmith/core";
import { namedValues } from "../arguments.ts";

interface Flags {
  test?: string;
  backendOption?: BackendOptions;
  buildNative?: boolean;
  json?: boolean;
}

export function addBackends(program: Command): void {
  program
    .command("backends")
    .description("list the solvers, test one, or build the native one")
    .argument("[modules...]", "files or packages to list beside the built-in backends")
    .option("--test <module>", "run the conformance suite on native, wasm, a file or a package")
    .option(
      "--backend-option <name=value>",
      "with --test: an option for the solver; may be repeated",
      namedValues,
    )
    .addOption(
      new Option("--build-native", "build the native backend, if the install did not").conflicts("test"),
    )
    .option("--json", "print the list or the test results as JSON")
    .addHelpText(
      "after",
      `
Examples:
  lotsmith backends
  lotsmith backends --test ./my-backend.js
  lotsmith backends --build-native`,
    )
    .action(async (modules: string[], flags: Flags, command: Command) => {
      const { test, backendOption: options, buildNative, json = false } = flags;
      if (test === undefined && options) command.error("error: --backend-option goes with --test");
      if (test !== undefined && modules.length > 0) command.error("error: --test takes one backend");
      const actions = await import("../backends/backend-reports.ts");
      let isWell = true;
      if (test !== undefined) isWell = await actions.reportConformance(test, options ?? {}, json);
      else if (buildNative && !actions.buildNative()) isWell = false;
      else await actions.listBackends(modules, json);
      if (!isWell) process.exitCode = 1;
    });
}
