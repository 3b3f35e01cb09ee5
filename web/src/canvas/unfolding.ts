/**
 * A first layout from hop distances: multidimensional scaling on a few far-apart pivots. Forces alone tend to leave a
 * mesh folded over itself.
 */
import { maxIndex, mean, range, sum } from "d3";
import type { Point } from "./vector";

const PIVOTS = 12;
const POWER_STEPS = 30;

const inner = (p: readonly number[], q: readonly number[]): number => sum(p, (value, i) => value * q[i]);

function hopsFrom<Node>(start: Node, graph: ReadonlyMap<Node, readonly Node[]>): number[] {
  const hops = new Map([[start, 0]]);
  let farthest = 0;
  for (const [node, count] of hops) {
    farthest = count;
    for (const next of graph.get(node) ?? []) if (!hops.has(next)) hops.set(next, count + 1);
  }
  return [...graph.keys()].map((node) => hops.get(node) ?? farthest + 2);
}

/** The direction that a symmetric matrix stretches most, of those at right angles to `other`. */
function mainAxis(matrix: readonly number[][], other: readonly number[] = matrix.map(() => 0)): number[] {
  let axis = matrix.map((_, i) => Math.sin(i + 1 + inner(other, other)));
  for (let step = 0; step < POWER_STEPS; step++) {
    const image = matrix.map((row) => inner(row, axis));
    const overlap = inner(image, other);
    const rest = image.map((value, i) => value - overlap * other[i]);
    const size = Math.hypot(...rest) || 1;
    axis = rest.map((value) => value / size);
  }
  return axis;
}

/** A place for each node, in the order of the keys, at about one unit to a hop. */
export function unfold<Node>(graph: ReadonlyMap<Node, readonly Node[]>): Point[] {
  const nodes = [...graph.keys()];
  let nearest = nodes.map(() => Number.MAX_VALUE);
  const distances = range(Math.min(PIVOTS, nodes.length)).map(() => {
    const hops = hopsFrom(nodes[maxIndex(nearest)], graph);
    nearest = nearest.map((least, i) => Math.min(least, hops[i]));
    return hops;
  });
  const typical = nodes.map((_, i) => mean(distances, (hops) => hops[i] ** 2) ?? 0);
  const columns = distances.map((hops) => {
    const column = hops.map((count, i) => count ** 2 - typical[i]);
    const middle = mean(column) ?? 0;
    return column.map((value) => value - middle);
  });
  const products = columns.map((p) => columns.map((q) => inner(p, q)));
  const first = mainAxis(products);
  const [xs, ys] = [first, mainAxis(products, first)].map((axis) =>
    nodes.map((_, i) => sum(columns, (column, k) => column[i] * axis[k])),
  );
  const [hops] = distances;
  const scale = sum(hops) / (sum(nodes, (_, i) => Math.hypot(xs[i] - xs[0], ys[i] - ys[0])) || 1);
  return nodes.map((_, i) => [xs[i] * scale, ys[i] * scale]);
}
