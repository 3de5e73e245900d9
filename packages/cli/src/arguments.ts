import { InvalidArgumentError } from "commander";

type Parser<T> = (text: string) => T;

function numberWhere(isAllowed: (value: number) => boolean, expected: string): Parser<number> {
  return (text) => {
    const value = text.trim() === "" ? NaN : Number(text);
    if (!Number.isFinite(value) || !isAllowed(value)) throw new InvalidArgumentError(`Expected ${expected}.`);
    return value;
  };
}

export const positiveNumber: Parser<number> = numberWhere((value) => value > 0, "a number above 0");

export function wholeNumber(least: number, most = 2 ** 31 - 1): Parser<number> {
  const isAllowed = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
  return numberWhere(isAllowed, `a whole number from ${least} to ${most}`);
}

/** For an option that may be repeated. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** For an option that may be repeated or hold a comma-separated list. */
export function commaList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())];
}
