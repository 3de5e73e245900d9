import { InvalidArgumentError } from "commander";
import type { BackendOptions } from "@lotsmith/core";

type Parser<T> = (text: string) => T;

function numberWhere(isAllowed: (value: number) => boolean, expected: string): Parser<number> {
  return (text) => {
    const value = text.trim() === "" ? NaN : Number(text);
    if (!Number.isFinite(value) || !isAllowed(value)) throw new InvalidArgumentError(`Expected ${expected}.`);
    return value;
  };
}

export const positiveNumber: Parser<number> = numberWhere((value) => value > 0, "a number above 0");

export const cost: Parser<number> = numberWhere(
  (value) => value >= 0 && value <= 1e12,
  "a number from 0 to 1e12",
);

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

const belowOne = numberWhere(
  (value) => value >= 0 && value < 1,
  "a fraction below 1, such as 0.01, or a percentage, such as 1%",
);

/** "0.01" or "1%". */
export function fraction(text: string): number {
  const percent = /^(.*\d)\s*%$/.exec(text)?.[1];
  return belowOne(percent === undefined ? text : String(Number(percent) / 100));
}

/** For a repeated NAME=VALUE. A value that reads as a number or a boolean becomes one. */
export function namedValues(text: string, earlier: BackendOptions = {}): BackendOptions {
  const split = text.indexOf("=");
  if (split < 1) throw new InvalidArgumentError("Expected NAME=VALUE.");
  const [name, value] = [text.slice(0, split), text.slice(split + 1)];
  const isNumber = value.trim() !== "" && Number.isFinite(Number(value));
  const isBoolean = value === "true" || value === "false";
  return { ...earlier, [name]: isNumber ? Number(value) : isBoolean ? value === "true" : value };
}
