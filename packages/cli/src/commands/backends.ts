import type { Command } from "commander";

export function addBackends(_program: Command): void {}
