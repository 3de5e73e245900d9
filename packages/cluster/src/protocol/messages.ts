import * as z from "zod";

const id = z.string().regex(/^[\da-f]{16}$/);
/** Null stands for no limit. */
const seconds = z.number().min(0).nullable();

/** The time that a run had left when this was sent. `turn` counts the changes of its deadline. */
export const clockReading = z.object({ turn: z.int().min(0), secondsLeft: seconds });
export type ClockReading = z.infer<typeof clockReading>;

/** The part of a job that no version may change, so that any worker can tell any coordinator that it refuses. */
export const envelope = z.object({ version: z.string().max(100), coordinator: id, job: z.int().min(0) });
export type Envelope = z.infer<typeof envelope>;

/** A BullMQ job's data. There is no place in it for a module, a file or a solver's option. */
export const order = z.discriminatedUnion("type", [
  z.strictObject({
    ...envelope.shape,
    type: z.literal("task"),
    run: id,
    /** The SHA-256 of the stored problem. */
    problem: z.string().regex(/^[\da-f]{64}$/),
    clock: clockReading,
    task: z.string().max(100),
    /** Encoded, then in base 64. */
    input: z.string(),
    seconds,
  }),
  z.strictObject({ ...envelope.shape, type: z.literal("clock"), run: id, clock: clockReading }),
  z.strictObject({ ...envelope.shape, type: z.literal("end"), run: id }),
]);
export type Order = z.infer<typeof order>;
export type TaskOrder = Extract<Order, { type: "task" }>;

const report = z.union([
  z.object({ call: z.literal("offer"), value: z.unknown() }),
  z.object({ call: z.literal("proveBound"), value: z.custom<number>((value) => typeof value === "number") }),
  z.object({ call: z.literal("proveInfeasible"), value: z.undefined() }),
  z.object({ call: z.enum(["stage", "note", "warn"]), value: z.string() }),
]);
const failure = z.object({ name: z.string(), message: z.string() });

/** What a worker puts into a coordinator's inbox, encoded. */
export const reply = z.discriminatedUnion("type", [
  z.object({ type: z.literal("report"), job: z.int(), report }),
  z.object({
    type: z.literal("outcome"),
    job: z.int(),
    outcome: z.union([z.object({ failure }), z.object({ output: z.unknown() })]),
  }),
  /** The worker will not finish the job, through no fault of the task. */
  z.object({ type: z.literal("returned"), job: z.int(), why: z.string() }),
  z.object({ type: z.literal("working"), jobs: z.array(z.int()) }),
]);
export type Reply = z.infer<typeof reply>;

/** How a worker or a run appears in the roster. As with the envelope, other versions must be able to read it. */
export const card = z.discriminatedUnion("role", [
  z.object({
    role: z.literal("worker"),
    id,
    version: z.string().max(100),
    host: z.string().max(255),
    threads: z.int().min(1).max(4096),
    backend: z.string().max(255),
  }),
  z.object({ role: z.literal("seat"), id, version: z.string().max(100) }),
]);
export type Card = z.infer<typeof card>;
export type WorkerCard = Extract<Card, { role: "worker" }>;

/** Undefined unless `text` is JSON of that shape. */
export function parseJson<Value>(schema: z.ZodType<Value>, text: string): Value | undefined {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}
