import { BackendError, type BackendOptions, messageOf } from "@lotsmith/core";
import { BUILT_IN_BACKENDS } from "./built-in.ts";
import { type BackendDescription, describeBackend, importBackend } from "./describe-backend.ts";
import { locateBackend } from "./locate-backend.ts";
import { probe } from "./probe.ts";

export interface FoundBackend extends BackendDescription {
  url: string;
}

async function describeFromAfar(url: string, options: BackendOptions): Promise<BackendDescription> {
  let description: BackendDescription | undefined;
  await probe({ url, options }, (news) => (description = news.description));
  return description!;
}

/** Locates a backend and shows that it loads. If not, throws a `BackendError`, with the bare reason as its cause. */
export async function findBackend(wanted: string, options: BackendOptions = {}): Promise<FoundBackend> {
  const url = await locateBackend(wanted);
  try {
    const describing = BUILT_IN_BACKENDS.includes(wanted)
      ? importBackend(url).then((backend) => describeBackend(backend, options))
      : describeFromAfar(url, options);
    return { ...(await describing), url };
  } catch (cause) {
    throw new BackendError(`backend "${wanted}" is not available: ${messageOf(cause)}`, { cause });
  }
}
