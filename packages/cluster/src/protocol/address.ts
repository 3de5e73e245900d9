import { InputError, messageOf } from "@lotsmith/core";
import type { RedisOptions } from "ioredis";

const FORM = "redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS";
/** The password runs to the last @, so that it may hold any character without escapes. */
const URL_PARTS =
  /^(rediss?):\/\/(?:([^:]*?)(?::(.*))?@)?(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?(?:\/(\d{1,5})?)?$/is;

const CAUSES: [pattern: RegExp, cause: string][] = [
  [/WRONGPASS|invalid password/, "the password or the user name is wrong"],
  [/NOAUTH/, "it needs a password, as in redis://:PASSWORD@HOST"],
  [/ECONNREFUSED/, "nothing listens there; is redis-server running, and on that port?"],
  [/ENOTFOUND|EAI_AGAIN/, "there is no host of that name"],
  [/DENIED/, "it takes no connections from other machines until it has a password"],
  [/wrong version number|packet length too long/, "it does not speak TLS; use redis://"],
  [/Protocol error/, "what listens there is not Redis"],
];

function unescaped(text: string | undefined): string | undefined {
  try {
    return text ? decodeURIComponent(text) : undefined;
  } catch {
    return text;
  }
}

/** Where Redis is. As text it never holds the password. */
export class RedisAddress {
  readonly #shown: string;
  readonly #options: RedisOptions;

  /** Throws an `InputError`, which does not repeat `url`: in a malformed one, any part may be the password. */
  constructor(url: string) {
    const [, scheme, user, password, host, port = "6379", database] = URL_PARTS.exec(url.trim()) ?? [];
    if (!scheme || Number(port) < 1 || Number(port) > 65535)
      throw new InputError(`the address of Redis must have the form ${FORM}`);
    const name = host.replace(/^\[|\]$/g, "");
    const isNumeric = /^[\d.]+$|:/.test(name);
    this.#shown = `${scheme.toLowerCase()}://${host}:${port}${database ? `/${database}` : ""}`;
    this.#options = {
      host: name,
      port: Number(port),
      db: Number(database ?? 0),
      // As for redis-cli, a lone word before the @ is the password.
      username: password === undefined ? undefined : unescaped(user),
      password: unescaped(password ?? user),
      tls: scheme.toLowerCase() === "rediss" ? { servername: isNumeric ? undefined : name } : undefined,
    };
  }

  get options(): RedisOptions {
    return this.#options;
  }

  toString(): string {
    return this.#shown;
  }

  /** An error of the connection in an operator's words. A server may quote what it was sent, password and all. */
  explain(error: unknown): string {
    const { password, tls } = this.#options;
    const message = messageOf(error) || messageOf((error as AggregateError).errors?.[0] ?? "it failed");
    const known = CAUSES.find(([pattern]) => pattern.test(message))?.[1];
    if (known) return known;
    if (/certificate/i.test(message))
      return `its certificate is not trusted (${message}); name a private authority's in NODE_EXTRA_CA_CERTS`;
    if (/ETIMEDOUT|timeout|ECONNRESET|EPIPE|Connection is closed|socket disconnected/i.test(message))
      return `it does not answer; check the host, the port, and whether it ${tls ? "speaks TLS" : "needs rediss://"}`;
    const unquoted = message.replace(/, with args beginning with.*/s, "");
    return password ? unquoted.replaceAll(password, "***") : unquoted;
  }
}
