/** A joint's junction graph, drawn as in the paper, beside its table of turn costs. */
import { create, rollup, sort } from "d3";
import type { Point } from "../canvas/vector";
import { answer } from "../state/answer";
import { watch } from "../state/cell";
import { commit, doc, priced } from "../state/document";
import { isTurn, setTurnCost } from "../state/edits";
import { spotlight } from "../state/interface";
import { choice, field, fill, h } from "../ui/dom";
import { type Entry, numberEntry } from "../ui/entry";
import { amount, costText, count, messageOf, modelOf } from "../ui/words";
import { python } from "../worker/client";
import type { Walk } from "../worker/protocol";

type Pair = readonly [number, number];

/** `turns` and `tree` are pairs of places in `edges`. */
interface Report {
  readonly edges: readonly number[];
  readonly matrix: readonly (readonly number[])[];
  readonly turns: readonly Pair[];
  readonly tree: readonly Pair[];
  readonly cost: number;
  readonly tree_cost: number;
  readonly excess: number;
}

declare module "../worker/protocol" {
  interface Ops {
    inspect_joint: {
      args: { instance: InstanceFile; cost?: CostModel; vertex: string; walks: readonly Walk[] };
      reply: Report;
    };
  }
}

/** A tube at the joint: its index, what to call it, and its direction on the screen. */
export interface Arm {
  readonly tube: number;
  readonly name: string;
  readonly angle: number;
}

/** With more tubes than this, the table shows the turns of one tube at a time. */
const WHOLE_TABLE = 8;
const keyOf = ([i, j]: Pair): string => `${Math.min(i, j)} ${Math.max(i, j)}`;

/** A node for each tube, on a circle in their order round the joint, and a line for each turn of the string. */
function drawGraph(arms: readonly Arm[], { turns, tree }: Report): SVGSVGElement {
  const order = sort(arms.keys(), (i) => arms[i].angle);
  const place = (slot: number, radius: number): Point => {
    const angle = arms[order[0]].angle + (2 * Math.PI * order.indexOf(slot)) / arms.length;
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  };
  const svg = create("svg").attr("class", "junction").attr("viewBox", "-160 -98 320 196").attr("role", "img");
  svg.attr("aria-label", `Junction graph: ${count(arms.length, "tube")} and ${count(turns.length, "turn")}`);
  svg.append("circle").attr("class", "disc").attr("r", 58);
  const stub = Math.min(16, 200 / arms.length);
  const chord = ([i, j]: Pair, bend: number): string => {
    const [[x0, y0], [x1, y1]] = [place(Math.min(i, j), 58), place(Math.max(i, j), 58)];
    const k = bend / Math.hypot(x1 - x0, y1 - y0);
    return `M${x0} ${y0}Q${(x0 + x1) / 2 + (y1 - y0) * k} ${(y0 + y1) / 2 - (x1 - x0) * k} ${x1} ${y1}`;
  };
  const paths = (kind: string, outlines: string[]) =>
    svg.append("g").selectAll("path").data(outlines).join("path").attr("class", kind).attr("d", String);
  paths(
    "stub",
    arms.map((_, i) => `M${place(i, 58)}L${place(i, 78)}`),
  ).attr("stroke-width", stub);
  paths(
    "tree",
    tree.map((pair) => chord(pair, 0)),
  );
  const bundles = [...rollup(turns, (same) => same, keyOf).values()];
  const spread = (same: Pair[], n: number): number => (n - (same.length - 1) / 2) * Math.min(16, 60 / same.length);
  paths(
    "turn",
    bundles.flatMap((same) => same.map((pair, n) => chord(pair, spread(same, n)))),
  );
  arms.forEach(({ name }, i) => {
    const [[cx, cy], [x, y]] = [place(i, 58), place(i, 90)];
    svg
      .append("circle")
      .attr("class", "node")
      .attr("cx", cx)
      .attr("cy", cy)
      .attr("r", Math.max(1, stub * 0.3));
    if (arms.length > 24) return;
    const label = svg.append("text").attr("x", x).attr("y", y).attr("dy", "0.35em");
    label.attr("text-anchor", x > 40 ? "start" : x < -40 ? "end" : "middle");
    label.text([...name].length > 9 ? `${[...name].slice(0, 8).join("")}…` : name);
  });
  return svg.node() as SVGSVGElement;
}

function standing({ turns, cost, tree_cost, excess }: Report): string {
  const priceOf = (value: number): string => costText(value, modelOf(priced(doc.value)));
  if (turns.length === 0) return `Its cheapest spanning tree costs ${priceOf(tree_cost)}.`;
  const made = `${count(turns.length, "turn")}, ${priceOf(cost)} in all`;
  if (excess === 0) return `${made}: no more than its cheapest spanning tree.`;
  return `${made}: ${priceOf(excess)} above its cheapest spanning tree (${priceOf(tree_cost)}).`;
}

export function createJunction(vertex: string, arms: readonly Arm[], until: AbortSignal): HTMLElement {
  const [picture, words, body] = [h("div"), h("p", { class: "note" }), h("tbody")];
  let rows: { pair: Pair; entry: Entry; used: HTMLElement }[] = [];
  let report: Report | undefined;

  const fillRows = (): void => {
    const made = rollup(report?.turns ?? [], (same) => same.length, keyOf);
    const listed = priced(doc.value).costs?.turns?.filter(({ at }) => at === vertex) ?? [];
    for (const { pair, entry, used } of rows) {
      const [i, j] = pair;
      const own = listed.find((turn) => isTurn(turn, vertex, arms[i].tube, arms[j].tube));
      entry.show(own?.cost ?? (report && amount(report.matrix[i][j])));
      entry.input.classList.toggle("own", own !== undefined);
      used.textContent = made.has(keyOf(pair)) ? `× ${made.get(keyOf(pair))}` : "";
    }
  };
  const listTurns = (pairs: Pair[]): void => {
    rows = [];
    const lines = pairs.map((pair) => {
      const [p, q] = [arms[pair[0]], arms[pair[1]]];
      const entry = numberEntry("amount", (cost) => commit(setTurnCost(doc.value, vertex, p.tube, q.tube, cost)));
      entry.input.setAttribute("aria-label", `Cost of the turn from ${p.name} to ${q.name}`);
      const used = h("td", { class: "used" });
      rows.push({ pair, entry, used });
      const light = (): void => spotlight.set({ tone: "selected", tubes: [p.tube, q.tube] });
      const dark = (): void => spotlight.set(undefined);
      const events = { onpointerenter: light, onfocusin: light, onpointerleave: dark, onfocusout: dark };
      return h("tr", events, h("td", {}, `${p.name} ↔ ${q.name}`), used, h("td", {}, entry.input));
    });
    fill(body, ...lines);
    fillRows();
  };
  const slots = [...arms.keys()];
  const turnsOf = (i: number): Pair[] => slots.filter((j) => j !== i).map((j) => [i, j]);
  const whole = arms.length <= WHOLE_TABLE;
  listTurns(whole ? slots.flatMap(turnsOf).filter(([i, j]) => i < j) : turnsOf(0));

  let asked: readonly Walk[] | undefined;
  let about = doc.value;
  const refresh = async (): Promise<void> => {
    const { walks } = answer.value;
    if (walks === asked) return;
    if (about !== doc.value) picture.querySelectorAll(".turn").forEach((turn) => void turn.remove());
    [asked, about] = [walks, doc.value];
    const args = { instance: about.instance, cost: about.cost, vertex, walks };
    const reply = await python.call("inspect_joint", args).catch(messageOf);
    if (walks !== answer.value.walks || until.aborted) return;
    report = typeof reply === "string" ? undefined : reply;
    words.textContent = typeof reply === "string" ? reply : standing(reply);
    fill(picture, report && drawGraph(arms, report));
    fillRows();
  };
  watch([answer], () => void refresh(), until);
  until.addEventListener("abort", () => spotlight.set(undefined));

  const names = Object.fromEntries(arms.map(({ name }, i) => [i, name]));
  const heads = ["Turn, by far ends", "Made", "Cost"].map((text) => h("th", { scope: "col" }, text));
  return h(
    "div",
    { class: "stack tight" },
    picture,
    h(
      "p",
      { class: "muted junction-key" },
      h("i", { class: "turn" }),
      "turns made",
      h("i", { class: "tree" }),
      "cheapest tree",
    ),
    words,
    !whole &&
      field(
        "Turns from the tube to",
        choice(names, (i) => listTurns(turnsOf(Number(i)))),
      ),
    h("table", { class: "turns" }, h("thead", {}, h("tr", {}, ...heads)), body),
    h("p", { class: "muted" }, "Type a cost to overrule the model. Clear it to go back."),
  );
}
