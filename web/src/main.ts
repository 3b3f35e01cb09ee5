/** Puts the page together, and opens what its address names. */
import "./styles/index.css";
import type { StructureView } from "./canvas/view";
import { createCommands } from "./editor/commands";
import { listenForKeys } from "./editor/keys";
import { createStage } from "./editor/stage";
import { revive, shelf, startAddress, startAutosave } from "./files/keeping";
import { firstDoc, openExample, openFragment, opening } from "./files/opening";
import { createPicker } from "./files/picker";
import { createLegend, createMessages, createToolbar, createZoom, topBarItems } from "./panels/bars";
import { closeFeature, openFeature } from "./panels/feature-host";
import { createPlayback } from "./panels/playback";
import { createResult } from "./panels/result";
import { createSide } from "./panels/side";
import { readAddress } from "./share/links";
import { keepOffline } from "./share/offline";
import { watch } from "./state/cell";
import { BLANK, begin, doc, newDoc } from "./state/document";
import { announcement } from "./state/interface";
import { dismiss } from "./state/messages";
import { startSolver } from "./state/solver";
import { h } from "./ui/dom";
import { restoreTheme } from "./ui/theme";
import { python } from "./worker/client";

function followAddress(atStart: boolean): void {
  const { target } = readAddress();
  if (target.kind === "demo") return void openFeature("demos", target.name);
  if (target.kind !== "none") closeFeature();
  if (target.kind === "data") void openFragment(target.fragment, atStart);
  else if (target.kind === "example") void openExample(target.name, atStart);
}

function buildWorkbench(main: Element, stage: HTMLElement, view: StructureView): void {
  const picker = createPicker();
  const commands = createCommands(view, picker);
  document.querySelector("header")?.append(...topBarItems(commands), picker);
  stage.prepend(createToolbar(commands));
  stage.append(createZoom(commands));
  main.append(createSide(view));
  listenForKeys(Object.values(commands));
  startAutosave();
  startAddress();
}

/** Only the picture, its cost, the playback and a way to the full page. */
function buildEmbed(stage: HTMLElement): void {
  const full = new URL(location.href);
  full.searchParams.delete("embed");
  full.hash = full.hash.replace(/(^#|&)embed(=[^&]*)?/, "$1").replace(/&$/, "");
  document.body.classList.add("embedded");
  stage.append(
    createResult(),
    h("a", { class: "way-out", href: full.href, target: "_blank", rel: "noopener" }, "Open in Taut"),
  );
}

python.start();
restoreTheme();
const { embed, target } = readAddress();
// The person's own drawing lies under whatever a link opens, one Undo away.
const own = embed ? null : shelf.restore();
begin(own ? revive(own) : embed && target.kind !== "none" ? newDoc(BLANK) : firstDoc());
startSolver();
doc.watchers.add(() => dismiss("error"));
followAddress(true);

const main = document.querySelector("main") as HTMLElement;
const view = createStage(embed);
const voice = h("p", { class: "visually-hidden", "aria-live": "polite" });
const stage = h("div", { class: "stage" }, view.element, createLegend(), createPlayback(), createMessages(), voice);
main.replaceChildren(stage);
if (embed) buildEmbed(stage);
else buildWorkbench(main, stage, view);
watch([announcement], () => voice.replaceChildren(announcement.value));
// Unlike `hashchange`, this comes at once, so no script can read the old answer under the new address.
addEventListener("popstate", () => {
  if (!embed && !readAddress().embed) return followAddress(false);
  opening.set({ what: "the link" });
  location.reload();
});
keepOffline();
