/** What the three hardness demos share: reduce, solve, and read the answer off the string. */
import type { StructureView } from "../canvas/view";
import type { InstanceFile, ResultFile, Variant } from "../worker/protocol";
import { type Run, sceneOf } from "./kit";

export type Question = { graph: InstanceFile } | { cities: InstanceFile } | { formula: string };

export interface Gadget {
  readonly kind: "variable" | "split" | "clause" | "de-multigraph";
  readonly label: string;
  readonly vertices: readonly string[];
  readonly copies: readonly string[];
}

export interface Reduced {
  readonly instance: InstanceFile;
  readonly variant: Variant;
  readonly gadgets?: readonly Gadget[];
  readonly clauses?: readonly (readonly { variable: string; negated: boolean }[])[];
}

export interface Answer {
  readonly status: "yes" | "no" | "unknown";
  readonly settled: boolean;
  readonly order: readonly string[] | null;
  readonly length: number | null;
  readonly assignment: Readonly<Record<string, boolean>> | null;
}

declare module "../worker/protocol" {
  interface Ops {
    reduce: { args: { question: Question }; reply: Reduced };
    read_answer: { args: { question: Question; result: ResultFile }; reply: Answer };
  }
}

export const UNDECIDED = "The solver could not decide in the time. That is what hard means; try a smaller one.";

/** `view` shows the reduction while it is solved, and then its string. `dress` adds labels and colours. */
export async function decide(run: Run, question: Question, view: StructureView, dress = armLabels) {
  // A question that cannot be reduced must not keep the last one's string.
  view.show({ ...view.scene, walks: [], marks: [] });
  const reduced = await run.call("reduce", { question });
  const { instance, variant } = reduced;
  view.show({ instance, ...dress(reduced) }, true);
  const result = await run.solve({ instance, variant });
  const answer = await run.call("read_answer", { question, result });
  view.show({ ...sceneOf(result), ...dress(reduced) }, true);
  return { reduced, result, answer };
}

function armLabels(_: Reduced): Partial<StructureView["scene"]> {
  return { jointLabel: (id) => /^arm (.*)/.exec(id)?.[1] };
}

export const roundTrip = (order: readonly string[]): string => [...order, order[0]].join(" → ");

export const steps = (order: readonly string[]): [string, string][] =>
  order.map((id, k) => [id, order[(k + 1) % order.length]]);
