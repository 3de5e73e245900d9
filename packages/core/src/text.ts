/** A number for people: thousands separated, with decimals only where they matter. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  const decimals = size >= 100_000 ? 0 : size >= 1_000 ? 1 : 3;
  const [whole, fraction] = String(Number(value.toFixed(decimals)) || 0).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
}

export function formatPercent(ratio: number): string {
  if (ratio >= 10) return ">999%";
  return `${(100 * ratio).toFixed(Math.abs(ratio) < 0.01 ? 2 : 1)}%`;
}

/** Such as "1 lot" and "3 lots". */
export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Replaces control and text-direction characters other than line feeds, so that users' text cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}
