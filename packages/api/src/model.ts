/** `lotsmith/model`: mixed-integer models and their solvers, usable without any production plan. */
export {
  type Backend,
  BackendError,
  type BackendOptions,
  type Capabilities,
  type ColumnOptions,
  type Columns,
  type ConformanceReport,
  type ConformanceResult,
  type ConformanceSettings,
  type Model,
  ModelBuilder,
  openSession,
  type Progress,
  RowBuilder,
  type Rows,
  type Session,
  type Solution,
  type Solver,
  type SolveRequest,
  type SolverResult,
  type StopReason,
  type Tag,
  type Term,
  testBackend,
} from "@lotsmith/core";
export { type Labels, writeLp, writeMps } from "@lotsmith/formats/model-files";
export { default as native } from "@lotsmith/solver-native";
export { default as wasm } from "@lotsmith/solver-wasm";
