/** One way to draw, two surfaces: the screen's 2D canvas and an exported SVG. */
import { create, pathRound, type Selection } from "d3";
import type { Point } from "./vector";

export type Curve = readonly Point[];

export interface Stroke {
  readonly colour: string;
  readonly width: number;
  readonly round?: boolean;
  readonly dash?: readonly number[];
}

export interface Pen {
  /** Stroke lines and Bézier curves, each given by its two to four control points. */
  curves(curves: readonly Curve[], stroke: Stroke): void;
  disc(centre: Point, radius: number, fill: string | undefined, stroke?: Stroke): void;
  text(centre: Point, words: string, colour: string, halo: string): void;
}

type Path = Pick<CanvasPath, "moveTo" | "lineTo" | "quadraticCurveTo" | "bezierCurveTo">;

const FONT = "600 12px system-ui, sans-serif";

function follow(path: Path, [p, q, r, s]: Curve): void {
  if (!p || !q) return;
  path.moveTo(p[0], p[1]);
  if (r && s) path.bezierCurveTo(q[0], q[1], r[0], r[1], s[0], s[1]);
  else if (r) path.quadraticCurveTo(q[0], q[1], r[0], r[1]);
  else path.lineTo(q[0], q[1]);
}

export function canvasPen(context: CanvasRenderingContext2D): Pen {
  const choose = ({ colour, width, round, dash = [] }: Stroke): void => {
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.lineCap = round ? "round" : "butt";
    context.setLineDash(dash);
  };
  return {
    curves(curves, stroke) {
      if (curves.length === 0) return;
      choose(stroke);
      // One path of many crossing strokes rasterises far slower than the strokes one by one.
      for (const curve of curves) {
        context.beginPath();
        follow(context, curve);
        context.stroke();
      }
    },
    disc([x, y], radius, fill, stroke) {
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      if (fill) {
        context.fillStyle = fill;
        context.fill();
      }
      if (stroke) {
        choose(stroke);
        context.stroke();
      }
    },
    text([x, y], words, colour, halo) {
      Object.assign(context, { font: FONT, textAlign: "center", textBaseline: "middle" });
      choose({ colour: halo, width: 3.5 });
      context.lineJoin = "round";
      context.strokeText(words, x, y);
      context.fillStyle = colour;
      context.fillText(words, x, y);
    },
  };
}

/** A name may hold characters that XML forbids even when escaped. */
export const xmlSafe = (words: string): string => words.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");

export function svgPen(): Pen & { readonly svg: Selection<SVGSVGElement, undefined, null, undefined> } {
  const svg = create("svg");
  const shape = (tag: string, fill: string | undefined, stroke: Stroke | undefined) =>
    svg
      .append(tag)
      .attr("fill", fill ?? "none")
      .attr("stroke", stroke?.colour ?? null)
      .attr("stroke-width", stroke?.width.toFixed(2) ?? null)
      .attr("stroke-linecap", stroke?.round ? "round" : null)
      .attr("stroke-dasharray", stroke?.dash?.join(" ") ?? null);
  return {
    svg,
    curves(curves, stroke) {
      if (curves.length === 0) return;
      const path = pathRound(2);
      for (const curve of curves) follow(path, curve);
      shape("path", undefined, stroke).attr("d", path.toString());
    },
    disc([x, y], radius, fill, stroke) {
      shape("circle", fill, stroke).attr("cx", x.toFixed(2)).attr("cy", y.toFixed(2)).attr("r", radius.toFixed(2));
    },
    text([x, y], words, colour, halo) {
      shape("text", colour, { colour: halo, width: 3.5 })
        .attr("x", x.toFixed(2))
        .attr("y", y.toFixed(2))
        .attr("dy", "0.35em")
        .attr("text-anchor", "middle")
        .attr("paint-order", "stroke")
        .attr("stroke-linejoin", "round")
        .style("font", FONT)
        .text(xmlSafe(words));
    },
  };
}
