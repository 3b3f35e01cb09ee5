/** The main canvas: composes its scene from the document, the answer and whatever the person is doing. */

import { paintMarks, translucent } from "../canvas/annotations";
import { projector } from "../canvas/camera";
import type { Frame } from "../canvas/paint";
import { onSchemeChange } from "../canvas/palette";
import type { Pen } from "../canvas/pens";
import { placeOf } from "../canvas/picking";
import type { Mark, Scene } from "../canvas/scene";
import type { Point } from "../canvas/vector";
import { StructureView } from "../canvas/view";
import { isVeiled, opening } from "../files/opening";
import { answer } from "../state/answer";
import { Cell, watch } from "../state/cell";
import { BLANK, type Doc, doc, draft, priced } from "../state/document";
import { display, grid, playing, progress, selection, spotlight, tab, tool } from "../state/interface";
import { jointCosts } from "../state/joint-costs";
import { own } from "../state/own-route";
import { count, modelOf } from "../ui/words";
import { colouring, type Key } from "./colouring";
import { arrow } from "./cursor";
import { paintGrid } from "./snapping";
import { aim, drag, gesture, placeAt, tap } from "./tools";

/** What the colours on the canvas mean. */
export const legend = new Cell<readonly Key[]>([]);

/** Why the drawing cannot be threaded, shown on it. */
function troubleMarks(): Mark[] {
  const { error, diagnosis } = answer.value;
  if (!diagnosis?.problem) return error ? [{ tone: "error", joints: error.vertices, tubes: error.edges }] : [];
  const strays = doc.value.separately ? [] : diagnosis.pieces.slice(1);
  return [{ tone: "warning", joints: diagnosis.loose_ends, tubes: strays.flatMap(({ edges }) => edges) }];
}

function ownRouteScene(): Partial<Scene> {
  const { check, problem } = own.value;
  const violations = check?.violations ?? [];
  const faults: Mark = {
    tone: "error",
    joints: [...violations.flatMap(({ vertex }) => vertex ?? []), ...(problem?.joints ?? [])],
    tubes: violations.flatMap(({ kind, edge }) => (kind === "missed-edge" ? [] : (edge ?? []))),
  };
  const missed: Mark = {
    tone: "warning",
    tubes: violations.flatMap(({ kind, edge }) => (kind === "missed-edge" ? (edge ?? []) : [])),
  };
  const tip: Mark = { tone: "selected", joints: check && !check.tied ? [check.at] : [] };
  return { walks: check?.runs ?? [], open: !check?.tied, progress: undefined, marks: [tip, missed, faults] };
}

function compose(embedded: boolean): Scene {
  const shown = draft.value ?? doc.value;
  const { instance, layout } = shown;
  if (isVeiled()) return { instance: BLANK };
  // While a drag is changing the drawing, the answer is to the drawing as it was.
  const current = instance === doc.value.instance;
  const base: Scene = {
    instance,
    layout,
    walks: current ? answer.value.walks : [],
    progress: progress.value,
    marks: [...(current ? troubleMarks() : []), { tone: "selected", ...selection.value }],
    ...(tab.value === "check" && ownRouteScene()),
  };
  const costs = tab.value === "check" ? undefined : jointCosts.value;
  const { colours, keys } = colouring(base, display.value, costs, modelOf(priced(shown)));
  if (JSON.stringify(keys) !== JSON.stringify(legend.value)) legend.set(keys);
  const named = display.value.names || tab.value === "text" || tab.value === "check";
  const jointLabel = named ? (id: string) => id : embedded ? undefined : nearSelection(shown);
  return { ...base, ...colours, jointLabel };
}

/** Name the joints that the inspector speaks of. */
function nearSelection({ instance }: Doc): Scene["jointLabel"] {
  const { joints, tubes } = selection.value;
  if (joints.size + tubes.size !== 1) return undefined;
  const near = instance.edges.filter(({ ends }, index) => tubes.has(index) || ends.some((id) => joints.has(id)));
  const ids = new Set([...joints, ...near.flatMap(({ ends }) => ends)]);
  return (id) => (ids.has(id) ? id : undefined);
}

/** What the pointer is over, and what a panel points at. */
function paintPointing(pen: Pen, frame: Frame): void {
  const { joint, tube } = aim.value?.target ?? {};
  const marks: Mark[] = [{ tone: "hover", joints: joint ? [joint.id] : [], tubes: tube ? [tube.index] : [] }];
  if (spotlight.value) marks.push({ ...spotlight.value, tone: "hover" });
  paintMarks(pen, { ...frame, scene: { ...frame.scene, marks } }, "over");
}

/** The tube about to be drawn, the box about to be selected, and the keyboard's cursor. */
function paintGesture(view: StructureView, pen: Pen, { palette, projection }: Frame): void {
  const { anchor, corner } = gesture.value;
  const colour = palette.selected;
  const joint = anchor === undefined ? undefined : view.figure.byId.get(anchor);
  const from = joint && placeOf(projection, { joint });
  if (from) pen.disc(from, 6, colour);
  if (!aim.value) return;
  const { at, target, keyboard } = aim.value;
  if (tool.value === "draw" && tab.value !== "check") {
    const [x, y] = target
      ? (target.joint && placeOf(projection, target)) || at
      : projector(view.camera)(placeAt(view, at));
    const ghost = translucent(colour, 0.3);
    if (from) pen.curves([[from, [x, y]]], { colour: ghost, width: projection.width, round: true });
    pen.disc([x, y], 5, ghost, { colour, width: 1.5 });
  }
  if (corner) {
    const corners: Point[] = [corner, [at[0], corner[1]], at, [corner[0], at[1]]];
    pen.curves(
      corners.map((p, i) => [p, corners[(i + 1) % 4]]),
      { colour, width: 1.5, dash: [5, 4] },
    );
  }
  if (keyboard) {
    const [x, y] = (target && placeOf(projection, target)) ?? at;
    const arm = ([dx, dy]: number[]): Point[] => [9, 18].map((reach) => [x + dx * reach, y + dy * reach]);
    pen.curves(
      [
        [1, 0],
        [0, 1],
        [-1, 0],
        [0, -1],
      ].map(arm),
      { colour: palette.ink, width: 2 },
    );
  }
}

export function createStage(embedded: boolean): StructureView {
  const view: StructureView = new StructureView({
    label: "Drawing",
    wheel: !embedded,
    margins() {
      if (embedded) return [56, 24, 64, 24];
      return view.size[0] < 560 ? [84, 26, 66, 26] : [104, 64, 100, 64];
    },
    ...(!embedded && {
      onTap: (target, touch) => isVeiled() || tap(view, target, touch),
      onDrag: (target, touch) => (isVeiled() ? undefined : drag(view, target, touch)),
      onArrow: (direction, event) => arrow(view, direction, event),
      onHover(touch) {
        const target = touch && view.targetAt(touch);
        const { joint, tube } = aim.value?.target ?? {};
        const follows = tool.value === "draw" || gesture.value.corner || aim.value?.keyboard;
        if (follows || target?.joint !== joint || target?.tube !== tube) aim.set(touch && { at: touch.at, target });
      },
      underlay: (pen, frame) => view.figure.flat && paintGrid(pen, frame, grid.value, view.camera),
      overlay(pen, frame) {
        paintPointing(pen, frame);
        paintGesture(view, pen, frame);
      },
    }),
  });
  if (!embedded) view.canvas.setAttribute("role", "application");

  view.canvas.addEventListener("blur", () => aim.set(undefined));

  let framed: Doc["origin"] | undefined;
  const render = (): void => {
    const scene = compose(embedded);
    const { origin } = doc.value;
    const sameLink = origin.link !== undefined && origin.link === framed?.link;
    view.show(scene, origin !== framed && !sameLink);
    framed = scene.instance === doc.value.instance || draft.value ? origin : undefined;
    if (playing.value) view.hurry();
    const { vertices, edges } = scene.instance;
    const label = `Drawing of ${count(vertices.length, "joint")} and ${count(edges.length, "tube")}`;
    view.canvas.setAttribute("aria-label", embedded ? label : `${label}. Press ? for the keys.`);
    view.canvas.dataset.tool = tab.value === "check" ? "check" : tool.value;
  };
  // A rising bound changes the answer many times a second, and the picture not at all.
  const drawn = new Cell(answer.value);
  answer.watchers.add(() => {
    if (answer.value.walks !== drawn.value.walks) drawn.set(answer.value);
  });
  watch([doc, draft, drawn, opening, selection, display, jointCosts, progress, own, tab, tool, grid], render);
  watch([aim, gesture, spotlight], () => {
    view.canvas.toggleAttribute("data-over", aim.value?.target !== undefined);
    view.redraw();
  });
  onSchemeChange(render);
  return view;
}
