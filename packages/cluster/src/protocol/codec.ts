import { Packr } from "msgpackr/index-no-eval";

// JSON would lose Infinity, undefined, Maps and typed arrays. This keeps them, writes a lot in a quarter of the bytes
// that V8's own format takes, and in this build never compiles code from what it reads.
const packr = new Packr({ structuredClone: true });

export function encode(value: unknown): Buffer {
  return packr.pack(value);
}

export function decode(bytes: Uint8Array): unknown {
  return packr.unpack(bytes);
}
