/** Keeps the answer in step with the document: each change ends the solve under way and starts another. */
import type { Piece } from "../files/ops";
import { python, type SolveHandle } from "../worker/client";
import { type Progress, PythonError, type ResultFile, type Walk } from "../worker/protocol";
import { type Answer, answer, statusOf, total, unanswered } from "./answer";
import { Cell } from "./cell";
import { type Doc, doc, priced, sameQuestion } from "./document";

declare module "../worker/protocol" {
  interface Ops {
    appraise_route: { args: { instance: InstanceFile; variant: Variant; walk: Walk }; reply: ResultFile };
  }
}

export interface Settings {
  readonly method: string;
  readonly time_limit: number;
  readonly seed: number;
}

export const settings = new Cell<Settings>({ method: "auto", time_limit: 10, seed: 0 });

/** Edits that follow each other this closely share one solve. */
const PAUSE_MS = 120;
/** The time that a piece gets when there is none left: enough for a first route. */
const LEAST_SECONDS = 0.05;

/** Finished answers, so that undo and redo bring back the very same route. */
let remembered = new WeakMap<Doc["instance"], Answer[]>();
let running: Run | undefined;
/** The last route found, from which the next solve of the same drawing starts. */
let latest: { origin: Doc["origin"]; result: ResultFile } | undefined;

const beats = (cost: number | null, rival: ResultFile | undefined): boolean =>
  cost !== null && (rival?.cost == null || cost < rival.cost * (1 - 1e-9));

class Run {
  private handle: SolveHandle | undefined;
  private cancelled = false;
  private stopped = false;
  /** Only a bound is sought: the route stays as it is. */
  private pinned = false;
  private pieces: readonly Piece[] = [];
  private readonly results: ResultFile[] = [];
  private readonly walks: (Walk | undefined)[] = [];

  /** `earlier` are results for this very question, to go on from. With `afresh`, no known route is used. */
  constructor(
    private readonly question: Doc,
    private readonly earlier: readonly ResultFile[] = [],
    private readonly afresh = false,
  ) {
    this.solve().catch((error) => this.fail(error));
  }

  cancel(): void {
    this.cancelled = true;
    this.handle?.cancel();
  }

  stop(): void {
    this.stopped = true;
    this.handle?.stop();
  }

  private publish(news: Partial<Answer>): void {
    if (!this.cancelled) answer.set({ ...answer.value, ...news });
  }

  private async solve(): Promise<void> {
    const { question } = this;
    const { variant, route, restored, separately } = question;
    const instance = priced(question);
    if (question.edited) await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    if (this.cancelled) return;
    const split = separately ? await python.call("repair", { instance, action: "split" }) : undefined;
    this.pieces = split && "pieces" in split && split.pieces.length > 1 ? split.pieces : [{ instance }];
    const known = [...this.earlier];
    if (route && !this.afresh && known.length === 0 && this.pieces.length === 1) {
      const given = await python.call("appraise_route", { instance, variant, walk: route }).catch((error) => {
        // A stored route that fails is no fault of the drawing, which is then solved from nothing.
        if (!restored) throw error;
        return undefined;
      });
      if (given) known.push(given);
      this.pinned = Boolean(given && restored);
      this.publish(given ? { given } : { walks: [] });
    }
    known.forEach((result, index) => {
      this.record(index, result);
    });
    let left = settings.value.time_limit;
    for (let index = 0; index < this.pieces.length && !this.cancelled; index++) {
      const share = left / (this.pieces.length - index);
      const hurried = this.stopped || (index > 0 && share < LEAST_SECONDS);
      left -= await this.solvePiece(index, hurried ? LEAST_SECONDS : share);
    }
    if (this.cancelled) return;
    this.publish({ status: statusOf(this.results) });
    remember(answer.value);
  }

  /** Returns the seconds that it took. */
  private async solvePiece(index: number, time_limit: number): Promise<number> {
    const { variant, origin } = this.question;
    const whole = this.pieces.length === 1;
    const known: ResultFile | undefined = this.results[index];
    const start = known ?? (whole && !this.afresh && latest?.origin === origin ? latest.result : undefined);
    const onProgress = ({ cost, lower_bound, seconds, result }: Progress): void => {
      if (result && !this.pinned && beats(result.cost, this.results[index])) this.record(index, result);
      if (!whole) return;
      const bound = Math.max(lower_bound ?? 0, answer.value.bound ?? 0);
      this.publish({ bound, samples: [...answer.value.samples, { seconds, cost: answer.value.cost ?? cost, bound }] });
    };
    const args = { ...settings.value, instance: this.pieces[index].instance, variant, time_limit, start };
    this.handle = python.solve(args, { onProgress });
    const found = await this.handle.result;
    if (!found) return 0;
    const { seconds = 0 } = found;
    if (this.pinned && known) this.record(index, await withBound(known, found.lower_bound));
    else this.record(index, known?.walk ? await combine(known, found) : found);
    if (whole) {
      const { samples, cost, bound } = answer.value;
      this.publish({ samples: [...samples, { seconds, cost, bound }] });
    }
    return seconds;
  }

  private record(index: number, result: ResultFile): void {
    if (this.cancelled) return;
    const { results, pieces } = this;
    const [{ walk }, { edges }] = [result, pieces[index]];
    results[index] = result;
    this.walks[index] = walk && edges ? { ...walk, edges: walk.edges.map((e) => edges[e]) } : (walk ?? undefined);
    if (walk && !edges) latest = { origin: this.question.origin, result };
    const all = results.length === pieces.length ? results : [];
    this.publish({
      results: [...results],
      walks: this.walks.flatMap((each) => each ?? []),
      cost: total(all, ({ cost }) => cost),
      bound: total(all, ({ lower_bound }) => lower_bound),
    });
  }

  private async fail(cause: unknown): Promise<void> {
    if (this.cancelled) return;
    const { kind, message, vertices, edges } =
      cause instanceof PythonError ? cause : new PythonError({ kind: "internal", message: String(cause) });
    // A piece numbers its tubes in its own way.
    const error = new PythonError({ kind, message, vertices, edges: this.pieces.length > 1 ? [] : edges });
    const { instance } = this.question;
    const diagnosis = kind === "input" ? await python.call("diagnose", { instance }).catch(() => undefined) : undefined;
    this.publish({ ...unanswered(this.question), walks: [], status: "error", error, diagnosis });
  }
}

/** The best of two results. A known route gives way only to a cheaper one, since someone may be following it. */
async function combine(known: ResultFile, found: ResultFile): Promise<ResultFile> {
  const { walk, passes, length, turn_degrees } = known;
  const best = await python.call("merge", {
    results: [
      { seconds: 0, ...found },
      { seconds: 0, ...known },
    ],
  });
  return beats(best.cost, known) ? best : { ...best, walk, passes, length, turn_degrees, seconds: found.seconds };
}

/** A route's result file, with the status that follows from a bound. */
const withBound = (route: ResultFile, bound: number | null): Promise<ResultFile> =>
  python.call("merge", { results: [route], lower_bound: bound ?? 0 });

function remember(finished: Answer): void {
  const { question } = finished;
  const others = remembered.get(question.instance)?.filter((other) => !sameQuestion(other.question, question)) ?? [];
  remembered.set(question.instance, [...others, finished]);
}

/** Take a result as the finished answer to a document, without solving. */
function adopt(question: Doc, result: ResultFile): void {
  const { status, cost, lower_bound: bound, walk } = result;
  remember({ question, status, cost, bound, results: [result], walks: walk ? [walk] : [], samples: [] });
  if (sameQuestion(question, doc.value)) ask();
}

function ask(afresh = false): void {
  const question = doc.value;
  running?.cancel();
  running = undefined;
  const known = remembered.get(question.instance)?.find((old) => sameQuestion(old.question, question));
  if (known) {
    if (known.results.length === 1 && known.cost !== null)
      latest = { origin: question.origin, result: known.results[0] };
    answer.set(known);
  } else if (question.instance.vertices.length === 0) answer.set({ ...unanswered(question), status: "error" });
  else {
    answer.set({ ...unanswered(question), ...(afresh && { walks: [] }) });
    running = new Run(question, [], afresh);
  }
}

export const stopSolving = (): void => running?.stop();

/** Give the solver another round, from the best so far. */
export function solveMore(): void {
  const { question, results } = answer.value;
  running?.cancel();
  answer.set({ ...answer.value, status: "solving", samples: [], error: undefined, diagnosis: undefined });
  running = new Run(question, results);
}

/** Go back to the route that came with the drawing, though a cheaper one is known. */
export async function keepGivenRoute(): Promise<void> {
  const { question, given, bound } = answer.value;
  if (given) adopt(question, await withBound(given, bound));
}

export function startSolver(): void {
  doc.watchers.add(() => sameQuestion(answer.value.question, doc.value) || ask());
  settings.watchers.add(() => {
    remembered = new WeakMap();
    ask(true);
  });
  ask();
}
