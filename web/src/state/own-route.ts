/** The route that the person is putting together, and Python's verdict on it. */
import { least } from "d3";
import { otherEnd } from "../canvas/figure";
import type { Target } from "../canvas/picking";
import { messageOf } from "../ui/words";
import { python } from "../worker/client";
import { PythonError, type Walk } from "../worker/protocol";
import { Cell } from "./cell";
import { doc, sameQuestion } from "./document";
import { hint } from "./messages";

export interface Violation {
  readonly kind: string;
  readonly message: string;
  readonly vertex: string | null;
  readonly edge: number | null;
  readonly step: number | null;
}

export interface Check {
  readonly walk: Walk;
  /** The unbroken stretches of the walk. */
  readonly runs: readonly Walk[];
  readonly at: string;
  readonly tied: boolean;
  readonly valid: boolean;
  readonly violations: readonly Violation[];
  readonly missing: number;
  readonly cost: number;
  readonly text: string;
}

/** Clicked tubes or typed joints. It is `tied` when the person says that it is whole. */
type Route = { readonly tied?: boolean } & ({ readonly text: string } | Clicks);
type Clicks = { readonly start?: string; readonly edges: readonly number[] };

declare module "../worker/protocol" {
  interface Ops {
    check_route: { args: { instance: InstanceFile; variant: Variant; cost?: CostModel; route: Route }; reply: Check };
  }
}

export interface OwnRoute {
  readonly route?: Route;
  readonly check?: Check | undefined;
  /** Why the route could not be read, and the joints that this is about. */
  readonly problem?: { readonly text: string; readonly joints: readonly string[] };
}

export const own = new Cell<OwnRoute>({});

async function submit(route: Route | undefined): Promise<void> {
  const asked = route ? { route, check: own.value.check } : {};
  own.set(asked);
  if (!route) return;
  const { instance, variant, cost } = doc.value;
  const outcome = await python.call("check_route", { instance, variant, cost, route }).then(
    (check) => ({ check }),
    (error) => ({ problem: { text: messageOf(error), joints: error instanceof PythonError ? error.vertices : [] } }),
  );
  if (own.value === asked) own.set({ route, ...outcome });
}

function clicks(): Clicks {
  const { route, check } = own.value;
  return route && "edges" in route ? { start: route.start, edges: route.edges } : (check?.walk ?? { edges: [] });
}

/** Go on through a tube, or to a neighbouring joint. A joint chosen first is the start. */
export function extendRoute({ joint, tube }: Target): void {
  const { start, edges } = clicks();
  if (tube) return void submit({ start, edges: [...edges, tube.index] });
  if (edges.length === 0 && !joint.tubes.some((each) => otherEnd(each, joint).id === start)) {
    return void submit({ start: joint.id, edges });
  }
  // Clicks can outrun Python's replies, and then the string's end is one of the last tube's two.
  const { check } = own.value;
  const settled = check?.walk.edges.length === edges.length && (start !== undefined || edges.length > 1);
  const last = edges.at(-1);
  const tips = last === undefined ? [start] : settled ? [check.at] : doc.value.instance.edges[last].ends;
  const ways = joint.tubes.filter((each) => tips.includes(otherEnd(each, joint).id));
  const way = least(ways, ({ index }) => (index === last ? Infinity : edges.filter((e) => e === index).length));
  if (way) void submit({ start, edges: [...edges, way.index] });
  else hint("No tube leads there from the end of your string.");
}

export function takeBack(): void {
  const { start, edges } = clicks();
  const nothingLeft = edges.length <= (start === undefined ? 1 : 0);
  void submit(nothingLeft ? undefined : { start, edges: edges.slice(0, -1) });
}

export const typeRoute = (text: string): void => void submit(text.trim() ? { text } : undefined);
export const tieRoute = (): void => void submit(own.value.route && { ...own.value.route, tied: true });
export const clearRoute = (): void => void submit(undefined);

let seen = doc.value;
doc.watchers.add(() => {
  const [before, { route }] = [seen, own.value];
  seen = doc.value;
  if (!route || sameQuestion(before, seen)) return;
  own.set({ route });
  const sameTubes = before.instance.edges === seen.instance.edges;
  void submit(sameTubes || ("text" in route && before.origin === seen.origin) ? route : undefined);
});
