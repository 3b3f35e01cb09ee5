/** Where to draw joints that have no position. For display only: it never reaches Python. */
import {
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  median,
  randomLcg,
  type SimulationNodeDatum,
} from "d3";
import type { InstanceFile } from "../worker/protocol";
import { clamp, minus, norm, type Vector, vector } from "./vector";

export type Layout = ReadonlyMap<string, Vector>;

interface Body extends SimulationNodeDatum {
  id: string;
  known: Vector | undefined;
  neighbours: Body[];
}

/** The tube length that d3-force's default strengths suit. */
const SPRING = 30;
/** Joint updates that one layout may spend, so that a large graph does not freeze the page. */
const BUDGET = 60_000;

/** Place every joint without `pos`. Those that `earlier` has placed stay where they are. */
export function layOut(instance: InstanceFile, earlier: Layout = new Map()): Layout {
  if (instance.vertices.every(({ id, pos }) => pos || earlier.has(id))) return earlier;
  const bodies = new Map<string, Body>();
  for (const { id, pos } of instance.vertices) {
    bodies.set(id, { id, known: pos ? vector(pos) : earlier.get(id), neighbours: [] });
  }
  const links = instance.edges.flatMap(({ ends }) => {
    const [source, target] = [bodies.get(ends[0]), bodies.get(ends[1])];
    if (!source || !target) return [];
    source.neighbours.push(target);
    target.neighbours.push(source);
    return [{ source, target }];
  });
  const lengths = links.map(({ source: { known: a }, target: { known: b } }) =>
    a && b ? norm(minus(a, b)) : undefined,
  );
  const scale = SPRING / (median(lengths) || 1);
  const all = [...bodies.values()];
  const random = randomLcg(0.25);
  spread(all, scale, random);
  forceSimulation(all)
    .stop()
    .randomSource(random)
    .force("springs", forceLink(links).distance(SPRING))
    .force("charge", forceManyBody().strength(-90))
    .force("x", forceX(median(all, (body) => body.x)).strength(0.02))
    .force("y", forceY(median(all, (body) => body.y)).strength(0.02))
    .tick(clamp(Math.floor(BUDGET / all.length) - 3, 0, 300));
  return new Map(all.map(({ id, known, x = 0, y = 0 }) => [id, known ?? ([x / scale, y / scale, 0] as const)]));
}

/** Starting places from hop distances to four far-apart joints, which unfolds meshes at once. */
function spread(bodies: Body[], scale: number, random: () => number): void {
  const nearest = new Map<Body, number>();
  let pivot = bodies[0];
  const distances = [0, 1, 2, 3, 4].map((round) => {
    const hops = hopsFrom(pivot);
    if (round === 1) nearest.clear();
    let farthest = -1;
    for (const [body, count] of hops) {
      const least = Math.min(count, nearest.get(body) ?? count);
      nearest.set(body, least);
      if (least > farthest) [farthest, pivot] = [least, body];
    }
    return hops;
  });
  for (const body of bodies) {
    const anchor = body.known ?? body.neighbours.find((other) => other.known)?.known;
    const [, west = 0, east = 0, south = 0, north = 0] = distances.map((hops) => hops.get(body));
    const x = anchor ? anchor[0] * scale : ((west - east) * SPRING) / 2;
    const y = anchor ? anchor[1] * scale : ((south - north) * SPRING) / 2;
    body.x = x + (random() - 0.5) * SPRING;
    body.y = y + (random() - 0.5) * SPRING;
    if (body.known) [body.fx, body.fy] = [x, y];
  }
}

function hopsFrom(start: Body | undefined): Map<Body, number> {
  const hops = new Map(start ? [[start, 0]] : []);
  for (const [body, count] of hops) {
    for (const next of body.neighbours) if (!hops.has(next)) hops.set(next, count + 1);
  }
  return hops;
}
