import { BackendError, messageOf } from "@lotsmith/core";
import { type BackendDescription, describeBackend, importBackend } from "./describe-backend.ts";
import { BUILT_IN_BACKENDS, locateBackend } from "./locate-backend.ts";
import { probe } from "./probe.ts";

export interface FoundBackend extends BackendDescription {
  url: string;
}

async function describeFromAfar(url: string): Promise<BackendDescription> {
  let description: BackendDescription | undefined;
  await probe({ url }, (news) => (description = news.description));
  return description!;
}

/** Locates a backend and shows that it loads. If not, throws a `BackendError`, with the bare reason as its cause. */
export async function findBackend(wanted: string): Promise<FoundBackend> {
  const url = await locateBackend(wanted);
  try {
    const describing = BUILT_IN_BACKENDS.includes(wanted)
      ? importBackend(url).then(describeBackend)
      : describeFromAfar(url);
    return { ...(await describing), url };
  } catch (cause) {
    throw new BackendError(`backend "${wanted}" is not available: ${messageOf(cause)}`, { cause });
  }
}
