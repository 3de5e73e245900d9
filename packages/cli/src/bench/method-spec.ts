import { InputError, messageOf, quoted } from "@lotsmith/core";
import type { SolveOptions } from "@lotsmith/api";
import { methodNamed } from "@lotsmith/api/methods";
import { Command } from "commander";

/** Flags of `solve` that suit every method. A method's own are allowed too. */
const LIMITS = ["timeLimit", "threads", "gap", "stallLimit"];

export interface MethodSpec {
  label: string;
  options: SolveOptions;
}

/** Reads text such as `relax-and-fix --strategy S1` with the flags of the `solve` command. */
export function parseMethodSpec(text: string, solveCommand: Command): MethodSpec {
  const [name, ...flags] = text.trim().split(/\s+/);
  const allowed: readonly string[] = [
    ...LIMITS,
    ...methodNamed(name).options.filter((option) => option !== "changeCost"),
  ];
  const parser = new Command()
    .exitOverride()
    .helpOption(false)
    .configureOutput({ writeErr: () => {} });
  for (const option of solveCommand.options)
    if (allowed.includes(option.attributeName())) parser.addOption(option);
  try {
    parser.parse(flags, { from: "user" });
  } catch (error) {
    throw new InputError(`--method ${quoted(text)}: ${messageOf(error).replace(/^error: /, "")}`);
  }
  const given = Object.entries(parser.opts()).filter(([key]) => parser.getOptionValueSource(key) === "cli");
  return { label: [name, ...flags].join(" "), options: { method: name, ...Object.fromEntries(given) } };
}
