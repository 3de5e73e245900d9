import { promisify } from "node:util";
import { crc32, inflateRaw } from "node:zlib";
import { InputError } from "@lotsmith/core";
import { INPUT_LIMITS, overByteLimit } from "../input/input-limits.ts";

interface Entry {
  isDeflated: boolean;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

const END_RECORD = Buffer.from("504b0506", "hex");
const ZIP64_END_RECORD = Buffer.from("504b0606", "hex");
const ENTRY_MARK = 0x02014b50;
/** In a 32-bit field: the real value is in the ZIP64 records. */
const SEE_ZIP64 = 0xffffffff;

function directoryOffset(bytes: Buffer): number {
  const end = bytes.lastIndexOf(END_RECORD);
  if (end < 0) throw new Error("its end is missing; is the file cut off?");
  const offset = bytes.readUInt32LE(end + 16);
  return offset === SEE_ZIP64
    ? Number(bytes.readBigUInt64LE(bytes.lastIndexOf(ZIP64_END_RECORD) + 48))
    : offset;
}

function widened(fields: number[], extra: Buffer): number[] {
  if (!fields.includes(SEE_ZIP64)) return fields;
  let at = 0;
  while (extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  at -= 4;
  return fields.map((field) => (field === SEE_ZIP64 ? Number(extra.readBigUInt64LE((at += 8))) : field));
}

/** The central directory, as section 4.3.12 of PKWARE's APPNOTE lays it out. */
function readDirectory(bytes: Buffer): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (let at = directoryOffset(bytes); bytes.readUInt32LE(at) === ENTRY_MARK;) {
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
    const fields = [24, 20, 42].map((field) => bytes.readUInt32LE(at + field));
    const [size, packedSize, offset] = widened(fields, bytes.subarray(nameEnd, extraEnd));
    const name = bytes
      .toString("utf8", at + 46, nameEnd)
      .replaceAll("\\", "/")
      .toLowerCase();
    const [isDeflated, checksum] = [bytes.readUInt16LE(at + 10) !== 0, bytes.readUInt32LE(at + 16)];
    entries.set(name, { isDeflated, checksum, size, packedSize, offset });
    at = extraEnd + bytes.readUInt16LE(at + 32);
  }
  return entries;
}

/** A zip file whose parts are checked against their checksums, and never unpacked past their stated size. */
export class ZipArchive {
  readonly #bytes: Buffer;
  readonly #file: string;
  readonly #entries: Map<string, Entry>;
  #unpacked = 0;

  constructor(bytes: Buffer, file: string) {
    this.#bytes = bytes;
    this.#file = file;
    this.#entries = readDirectory(bytes);
    this.#refuseOver([...this.#entries.values()].reduce((total, { size }) => total + size, 0));
  }

  #refuseOver(size: number): void {
    if (size <= INPUT_LIMITS.unpackedBytes) return;
    throw new InputError(
      `unpacked, the workbook is ${overByteLimit(INPUT_LIMITS.unpackedBytes)}`,
      this.#file,
    );
  }

  has(name: string): boolean {
    return this.#entries.has(name.toLowerCase());
  }

  async text(name: string): Promise<string> {
    const entry = this.#entries.get(name.toLowerCase());
    if (!entry) throw new Error("a part is missing");
    const { isDeflated, checksum, size, packedSize, offset } = entry;
    // Several sheets can point at one part.
    this.#refuseOver((this.#unpacked += size));
    const start = offset + 30 + this.#bytes.readUInt16LE(offset + 26) + this.#bytes.readUInt16LE(offset + 28);
    const packed = this.#bytes.subarray(start, start + packedSize);
    const content = isDeflated
      ? await promisify(inflateRaw)(packed, {
          maxOutputLength: size + 1,
          chunkSize: Math.min(size + 64, 2 ** 20),
        })
      : packed;
    if (crc32(content) !== checksum) throw new Error("a part fails its checksum");
    const isBigEndian = content[0] === 0xfe || content[0] === 0;
    if (isBigEndian) return Buffer.from(content).swap16().toString("utf16le");
    return content.toString(content[0] === 0xff || content[1] === 0 ? "utf16le" : "utf8");
  }
}
