/** Such as "A, B and C", or "A, B and 5 more" past `most` names. */
export function listed(names: readonly string[], most = 5): string {
  const shown =
    names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

/** Up to the decimals that are shown, so that a change of the stated size is enough. */
export function roundedUp(amount: number): number {
  const scale = amount >= 100_000 ? 1 : amount >= 1_000 ? 10 : 1_000;
  return Math.max(1, Math.ceil((amount - 1e-6) * scale)) / scale;
}
