import { getHeapStatistics } from "node:v8";
import { BackendError, formatNumber } from "@lotsmith/core";

function advice(): string {
  const megabytes = Math.round(getHeapStatistics().heap_size_limit / 2 ** 20);
  return (
    `out of memory: this work does not fit in a heap of ${formatNumber(megabytes)} MB. Plan fewer periods or ` +
    `products, or allow more, as with NODE_OPTIONS=--max-old-space-size=${4 * megabytes}`
  );
}

/** Work needs more memory than a thread may have, so there is no point in trying it again. */
export class OutOfMemory extends BackendError {
  constructor(message: string = advice()) {
    super(message);
  }
}

/** Whether V8 or the system has refused one large allocation. */
export function isRefusedAllocation(error: unknown): boolean {
  const refusal = /allocation failed|maximum size exceeded|Invalid string length|bad_alloc/i;
  return error instanceof Error && refusal.test(error.message);
}

/** Whether this line of a process's standard error begins V8's last words on a full heap. */
export function announcesFullHeap(line: string): boolean {
  return /<--- Last few GCs|heap out of memory|Fatal (JavaScript|process) (invalid size|out of memory|OOM)/i.test(
    line,
  );
}

/** Of this process's flags, a child takes only the heap's size. Others, such as --input-type, would keep it from starting. */
export function heapFlags(): string[] {
  return process.execArgv.filter((flag) => /^--max[-_](old[-_]space|heap)[-_]size.*=/.test(flag));
}
