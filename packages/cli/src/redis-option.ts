import { InputError } from "@lotsmith/core";
import { Option } from "commander";

export const REDIS_VARIABLE = "LOTSMITH_REDIS_URL";

/** `--redis` as Commander reads it: true if it has no value. */
export type RedisFlag = string | true | undefined;

export function redisOption(
  description = "also use the workers on this Redis; with --threads 0, those alone",
): Option {
  return new Option("--redis [url]", `${description} (default URL: $${REDIS_VARIABLE})`);
}

/** The URL to use, if any. Throws an `InputError` where the flags leave the search without a place to run. */
export function redisUrlOf({ redis, threads }: { redis?: RedisFlag; threads?: number }): string | undefined {
  if (redis === undefined && threads === 0)
    throw new InputError("--threads must be at least 1, or 0 together with --redis");
  if (redis !== true) return redis;
  const url = process.env[REDIS_VARIABLE];
  if (!url) throw new InputError(`give --redis a URL, such as redis://HOST:6379, or set ${REDIS_VARIABLE}`);
  return url;
}

/** Messages quote the arguments that they refuse, and a URL may have been put in the wrong place. */
export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/*).*@/gi, (all, scheme: string) =>
    all.includes("PASSWORD@") ? all : `${scheme}***@`,
  );
}
