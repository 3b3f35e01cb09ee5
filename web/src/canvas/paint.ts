/** Paint a scene from back to front, in bands of depth that fade into the paper. */
import { extent, interpolateRgb, range } from "d3";
import { paintLabels, paintMarks } from "./annotations";
import type { Pass } from "./figure";
import type { Palette } from "./palette";
import type { Curve, Pen } from "./pens";
import { centreLine, type Projection, type Span, type Spot } from "./projection";
import type { Scene } from "./scene";
import { type Strand, strandsOf, stringWidth } from "./strands";
import { bezier, type Point } from "./vector";

export interface Frame {
  readonly scene: Scene;
  readonly projection: Projection;
  readonly passes: readonly Pass[];
  readonly palette: Palette;
  readonly size: Point;
}

/** Up to this many tubes in view, each covers those behind it exactly. */
const FEW_TUBES = 150;
const BANDS = 16;
/** How far the rearmost tubes fade: in a sparse structure, and in one so dense that its back would clutter its front. */
const [THIN_HAZE, THICK_HAZE] = [0.68, 0.92];
/** The part of a step of playback that the turn takes. */
const TURN_SHARE = 0.2;

interface Band {
  readonly spans: Span[];
  readonly spots: Spot[];
  readonly haze: number;
}

export function visibleSpans({ projection, size: [width, height] }: Frame): Span[] {
  const beyond = (p: number, q: number, r: number, limit: number): boolean =>
    Math.max(p, q, r) < -60 || Math.min(p, q, r) > limit + 60;
  return projection.spans.filter(
    ({ a, b, control }) => !beyond(a.x, b.x, control[0], width) && !beyond(a.y, b.y, control[1], height),
  );
}

function bandsOf(frame: Frame, spans: readonly Span[], exact: boolean): Band[] {
  const { spots, unit } = frame.projection;
  const [far = 0, near = 0] = extent(spots, (spot) => spot.depth);
  // Rounding leaves a flat figure, seen square on, with depths that are not quite equal.
  const deep = near - far > 1e-6 * unit;
  const density = Math.min(1, spans.length / 800);
  const thickest = THIN_HAZE + (THICK_HAZE - THIN_HAZE) * density;
  const hazeAt = (depth: number): number =>
    deep ? (thickest * Math.round(((near - depth) / (near - far)) ** (1.3 - 0.4 * density) * BANDS)) / BANDS : 0;
  const items = [...spans, ...spots];
  if (deep) items.sort((p, q) => p.depth - q.depth);
  const bands: Band[] = [];
  for (const item of items) {
    const haze = hazeAt(item.depth);
    if (exact || bands.at(-1)?.haze !== haze) bands.push({ spans: [], spots: [], haze });
    if ("tube" in item) bands.at(-1)?.spans.push(item);
    else bands.at(-1)?.spots.push(item);
  }
  return bands;
}

function fader(paper: string): (colour: string, haze: number) => string {
  const mixed = new Map<string, string>();
  return (colour, haze) => {
    const key = `${colour} ${haze}`;
    const faded = mixed.get(key) ?? interpolateRgb(colour, paper)(haze);
    mixed.set(key, faded);
    return faded;
  };
}

/** The first `share` of a curve, as short lines. */
function partOf(curve: Curve, share: number): Curve[] {
  return range(8).map((i) => [bezier(curve, (share * i) / 8), bezier(curve, (share * (i + 1)) / 8)]);
}

/** The string up to the scene's progress: its runs by tube, its turns by joint, and its tip. */
function stringSoFar(strands: readonly Strand[], progress: number | undefined) {
  const runs = new Map<number, Curve[]>();
  const turns = new Map<number, Curve[]>();
  const add = (to: Map<number, Curve[]>, key: number, curve: Curve, share: number): void => {
    if (!to.has(key)) to.set(key, []);
    to.get(key)?.push(...(share < 1 ? partOf(curve, share) : [curve]));
    tip = share < 1 ? bezier(curve, share) : curve.at(-1);
  };
  let tip: Point | undefined = strands[0]?.run[0];
  for (const { pass, run, turn } of strands) {
    const done = (progress ?? Infinity) - pass.order;
    if (done <= 0) break;
    // The turn into a string's first pass is its knot, which is tied last.
    const knot = (pass.previous?.order ?? 0) >= pass.order;
    const tied = !knot || (progress ?? Infinity) > (pass.previous?.order ?? 0) + 1;
    if (turn && tied) add(turns, pass.from.index, turn, done / TURN_SHARE);
    if (done > TURN_SHARE) add(runs, pass.tube.index, run, (done - TURN_SHARE) / (1 - TURN_SHARE));
  }
  return { runs, turns, tip };
}

export function paint(pen: Pen, frame: Frame): void {
  const { scene, projection, palette, passes } = frame;
  const { width } = projection;
  const spans = visibleSpans(frame);
  const strands = strandsOf(passes, projection);
  const { runs, turns, tip } = stringSoFar(strands, scene.progress);
  const fade = fader(palette.paper);
  const rim = Math.min(1.1, width * 0.12);

  const thread = scene.quietString
    ? { colour: palette.ink, width: Math.max(0.5, stringWidth(width) * 0.4) }
    : { colour: palette.string, width: stringWidth(width), round: width > 6 };

  paintMarks(pen, frame, "under");
  for (const band of bandsOf(frame, spans, spans.length <= FEW_TUBES)) {
    const faded = (colour: string): string => fade(colour, band.haze);
    for (const span of band.spans) {
      const { index } = span.tube;
      const line = [centreLine(span)];
      if (scene.faint?.(index)) {
        pen.curves(line, { colour: faded(palette["tube-rim"]), width: 1, dash: [3, 4] });
        continue;
      }
      const colour = faded(scene.tubeColour?.(index) ?? palette.tube);
      pen.curves(line, { colour: faded(palette["tube-rim"]), width });
      if (width > 2.5 || scene.tubeColour) pen.curves([centreLine(span, rim)], { colour, width: width - 2 * rim });
    }
    for (const { joint, x, y, radius } of band.spots) {
      const colour = scene.jointColour?.(joint.id);
      if (colour) pen.disc([x, y], Math.max(3, radius * 0.95), faded(colour));
      else if (!turns.has(joint.index) && (width > 2.5 || joint.tubes.length === 0)) {
        pen.disc([x, y], Math.max(2, width * 0.3), faded(palette.muted));
      }
    }
    const string = [
      ...band.spans.flatMap(({ tube }) => runs.get(tube.index) ?? []),
      ...band.spots.flatMap(({ joint }) => turns.get(joint.index) ?? []),
    ];
    pen.curves(string, { ...thread, colour: faded(thread.colour) });
  }
  const start = strands[0]?.run[0];
  if (start && tip && (scene.open || scene.progress !== undefined)) {
    const bead = Math.max(3.5, width * 0.3);
    pen.disc(start, bead, palette.paper, { colour: palette.string, width: 2 });
    pen.disc(tip, bead + 1.5, palette.ink, { colour: palette.paper, width: 2 });
  }
  paintMarks(pen, frame, "over");
  paintLabels(pen, frame);
}

/** One hairline for each tube: what a large structure looks like while it moves. */
export function sketch(pen: Pen, frame: Frame, hairline: number): void {
  const { palette, passes, projection, scene } = frame;
  const threaded = new Set(passes.slice(0, scene.progress).map((pass) => pass.tube));
  const fade = fader(palette.paper);
  const end = (index: number): Point => {
    const { x, y } = projection.spots[index] as Spot;
    return [x, y];
  };
  for (const { spans, haze } of bandsOf(frame, visibleSpans(frame), false)) {
    const [bare, strung]: [Curve[], Curve[]] = [[], []];
    for (const { tube } of spans) {
      (threaded.has(tube) ? strung : bare).push([end(tube.a.index), end(tube.b.index)]);
    }
    pen.curves(bare, { colour: fade(palette.muted, haze), width: hairline });
    pen.curves(strung, { colour: fade(palette.string, haze), width: hairline });
  }
  const needle = scene.progress === undefined ? undefined : passes[Math.floor(scene.progress)];
  if (needle) pen.disc(end(needle.from.index), 4, palette.ink);
  paintMarks(pen, frame, "over");
}
