import { formatNumber } from "@lotsmith/core";

export function formatSeconds(seconds: number): string {
  const whole = Math.floor(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const twoDigits = (value: number): string => String(value).padStart(2, "0");
  return `${hours ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(whole % 60)}`;
}

export function formatQuantity(quantity: number): string {
  return formatNumber(quantity >= 10 ? Math.round(quantity) : Number(quantity.toPrecision(2)));
}
