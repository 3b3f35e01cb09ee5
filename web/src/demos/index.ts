/** The demos: the paper in seven short steps, each live on the solver and each with its own link. */
import type { FeatureContext } from "../features";
import { followHere } from "../gallery/follow";
import { clearAddress, readAddress } from "../share/links";
import { button, fill, h } from "../ui/dom";
import { formula } from "./formula";
import { grids } from "./grids";
import { hamiltonian } from "./hamiltonian";
import { type Demo, Kit } from "./kit";
import { matching } from "./matching";
import { playback } from "./playback";
import { rules } from "./rules";
import { tree } from "./tree";
import { tsp } from "./tsp";
import "./demos.css";

/** The names are promised by links. */
const DEMOS = new Map<string, Demo>(
  Object.entries({ rules, tree, grids, matching, hamiltonian, tsp, "one-in-three": formula }),
);
const NAMES = [...DEMOS.keys()];

export function mount(host: HTMLElement, context: FeatureContext): void {
  const before = readAddress();
  const addressBefore = location.href;
  let leave = (): void => {};
  const body = h("div");
  const links = [...DEMOS].map(([name, { label }], k) => {
    const onclick = followHere(() => show(name));
    return h("a", { href: `#demo=${name}`, onclick }, `${k + 1}. ${label}`);
  });

  function show(name: string): void {
    leave();
    const index = NAMES.indexOf(name);
    const demo = DEMOS.get(name) as Demo;
    const following = NAMES[index + 1];
    const next = (): void => {
      show(following);
      body.querySelector("h3")?.focus();
      host.scrollTo(0, 0);
    };
    const player = playback(() => kit.threaded);
    const open = button("Open on the workbench", () => kit.result && context.open(kit.result));
    const kit: Kit = new Kit(() => {
      player.stop();
      open.disabled = !kit.result;
      player.element.disabled = kit.readout.dataset.state !== "done" || kit.threaded.length === 0;
    });
    leave = () => {
      player.stop();
      kit.destroy();
    };
    const prose = demo.prose.map((text) => h("p", {}, text));
    const onward = following && button(`Next: ${DEMOS.get(following)?.label}`, next, "primary");
    const article = h(
      "article",
      { class: "demo", "data-demo": name },
      h("div", { class: "demo-prose stack" }, h("h3", { tabindex: -1 }, demo.title), ...prose),
      h("div", { class: "demo-controls stack" }, ...demo.mount(kit)),
      kit.pictures,
      kit.readout,
      h("div", { class: "demo-actions row" }, player.element, open, onward),
    );
    fill(body, article);
    for (const link of links) link.ariaCurrent = link === links[index] ? "page" : null;
    links[index].scrollIntoView({ block: "nearest", inline: "center" });
    history.replaceState(null, "", `#demo=${name}${before.embed ? "&embed" : ""}`);
  }

  const asked = context.argument || NAMES[0];
  fill(host, h("div", { class: "demos" }, h("nav", { "aria-label": "Demos" }, ...links), body));
  show(DEMOS.has(asked) ? asked : NAMES[0]);
  if (!DEMOS.has(asked)) {
    const complaint = `There is no demo “${asked.slice(0, 40)}”. The demos are ${NAMES.join(", ")}.`;
    body.prepend(h("p", { class: "note error", role: "alert" }, complaint));
  }

  context.closed.addEventListener("abort", () => {
    leave();
    if (readAddress().target.kind !== "demo") return;
    if (before.target.kind === "demo") clearAddress();
    else history.replaceState(null, "", addressBefore);
  });
}
