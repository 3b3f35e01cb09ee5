/** What the three hardness demos share: reduce, solve, and read the answer off the string. */
import type { Scene } from "../canvas/scene";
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
  /** The literal that each tube at a variable stands for. */
  readonly literals?: Readonly<Record<number, string>>;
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
export async function decide(
  run: Run,
  question: Question,
  view: StructureView,
  dress: (reduced: Reduced) => Partial<Scene>,
) {
  const reduced = await run.call("reduce", { question });
  const { instance, variant } = reduced;
  view.show({ instance, ...dress(reduced) }, true);
  const read = (result: ResultFile) => run.call("read_answer", { question, result });
  // With two passes everywhere, a cycle is ruled out far sooner. The paper's variant is then solved only to be seen.
  const quick = "graph" in question ? await read(await run.solve({ instance, variant: "exactly-double" })) : undefined;
  const ruledOut = quick?.status === "no";
  const result = await run.solve({ instance, variant, ...(ruledOut && { time_limit: 0.5 }) });
  const answer = ruledOut ? quick : await read(result);
  view.show({ ...sceneOf(result), ...dress(reduced) }, true);
  return { reduced, result, answer };
}
