/** What passes between the page and Python: the file formats, the table of operations and the workers' messages. */

export type Variant = "any" | "perfect" | "double" | "exactly-double";
export type CostModel = "angle" | "bends" | "length" | "table";
export type Status = "optimal" | "feasible" | "infeasible" | "unknown";

export interface VertexEntry {
  readonly id: string;
  readonly pos?: readonly number[];
}

export interface EdgeEntry {
  readonly ends: readonly [string, string];
  readonly length?: number;
  readonly max_passes?: number;
}

export interface TurnEntry {
  readonly at: string;
  readonly edges: readonly [number, number];
  readonly cost: number;
}

export interface CostsEntry {
  readonly model?: CostModel;
  readonly default?: number;
  readonly turns?: readonly TurnEntry[];
}

export interface InstanceFile {
  readonly taut: 1;
  readonly name?: string;
  readonly vertices: readonly VertexEntry[];
  readonly edges: readonly EdgeEntry[];
  readonly costs?: CostsEntry;
}

export interface Walk {
  readonly start: string;
  readonly edges: readonly number[];
}

export interface ResultFile {
  readonly taut: 1;
  readonly instance: InstanceFile;
  readonly variant: Variant;
  readonly status: Status;
  readonly method: string;
  readonly cost: number | null;
  readonly lower_bound: number | null;
  readonly walk: Walk | null;
  readonly gap?: number | null;
  readonly turn_degrees?: number | null;
  readonly length?: number | null;
  readonly passes?: readonly number[] | null;
  readonly guarantee?: string | null;
  readonly note?: string | null;
  readonly seconds?: number;
}

export interface SolveArgs {
  readonly instance: InstanceFile;
  readonly variant: Variant;
  readonly cost?: CostModel;
  readonly method?: string;
  readonly time_limit: number;
  readonly seed?: number;
  /** An earlier result, of this drawing or a slightly different one. */
  readonly start?: ResultFile;
}

export interface Progress {
  readonly cost: number | null;
  readonly lower_bound: number | null;
  readonly seconds: number;
  readonly stage: string;
  /** Present when the route has improved. */
  readonly result?: ResultFile;
}

export type Role = "all" | "search" | "prove";

/**
 * The operations of `taut.bridge`. A module that calls another one declares it beside the call:
 *
 *     declare module "../worker/protocol" {
 *       interface Ops { example: { args: { name: string }; reply: InstanceFile } }
 *     }
 */
export interface Ops {
  solve: { args: SolveArgs & { readonly role?: Role }; reply: ResultFile };
  merge: { args: { results: readonly ResultFile[]; lower_bound?: number }; reply: ResultFile };
}

export interface Failure {
  /** The first three come from Python; "crash" means that Python stopped, or never loaded. */
  readonly kind: "input" | "method" | "internal" | "crash";
  readonly message: string;
  readonly vertices?: readonly string[];
  readonly edges?: readonly number[];
}

/** A failed operation, with the joints and tubes that it is about. */
export class PythonError extends Error {
  readonly kind: Failure["kind"];
  readonly vertices: readonly string[];
  readonly edges: readonly number[];

  constructor(failure: Failure) {
    super(failure.message);
    this.kind = failure.kind;
    this.vertices = failure.vertices ?? [];
    this.edges = failure.edges ?? [];
  }
}

/** Sent by a worker. It takes one request at a time, as the JSON text that `taut.bridge.call` reads. */
export type WorkerMessage =
  | { readonly type: "loading"; readonly fraction: number; readonly message: string }
  | { readonly type: "lifeline"; readonly lock: string }
  | { readonly type: "ready" }
  | { readonly type: "progress"; readonly json: string }
  | { readonly type: "reply"; readonly json: string }
  | { readonly type: "fatal"; readonly message: string };
