import type { Command } from "commander";

export function addReplan(_program: Command): void {}
