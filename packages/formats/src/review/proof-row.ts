import type { PlanFile } from "@lotsmith/core";

type Proof = Pick<PlanFile, "bound" | "fingerprint">;

/** The row of a plan's Costs table that carries its bound. It is text, which no spreadsheet rounds or reformats. */
export function proofRow({ bound, fingerprint }: Proof): string[] {
  return ["Proof", `objective at least ${bound} for problem ${fingerprint}`];
}

export function proofInCell(text: string): Proof | undefined {
  const [, bound, fingerprint] = /^objective at least (\S+) for problem (\w+)$/.exec(text) ?? [];
  return Number.isFinite(Number(bound)) ? { bound: Number(bound), fingerprint } : undefined;
}
