/** The top bar, and the controls that float over the canvas. */
import { type Command, keyText } from "../editor/keys";
import { legend } from "../editor/stage";
import { gesture } from "../editor/tools";
import { FEATURES } from "../features";
import { watch } from "../state/cell";
import { doc } from "../state/document";
import { figureIn } from "../state/edits";
import { type Grid, grid, tab, tool } from "../state/interface";
import { dismiss, type Message, messages } from "../state/messages";
import { button, fill, h, iconButton } from "../ui/dom";
import { icon } from "../ui/icons";

type Commands = Readonly<Record<string, Command>>;

const GRIDS: Record<Grid, string> = { off: "Grid: off", square: "Grid: square", triangle: "Grid: triangular" };
const tip = ({ label, keys }: Command): string => `${label} (${keyText(keys[0])})`;

function toolButton(command: Command): HTMLButtonElement {
  const element = iconButton(command.label, command.icon ?? "square", command.run);
  element.title = tip(command);
  watch([doc, tool, tab], () => {
    element.disabled = command.applies?.() === false;
    if (command.active) element.ariaPressed = String(command.active());
  });
  return element;
}

/** A button whose label goes under its icon on a narrow screen. */
function barButton(command: Command, look = "quiet"): HTMLElement {
  const attributes = { type: "button", class: look, title: tip(command), onclick: () => command.run() };
  return h("button", attributes, command.icon && icon(command.icon), h("span", { class: "label" }, command.label));
}

function createMenu(commands: Commands): HTMLElement[] {
  const items = ["blank", "open", "drawings", "save", "compare", "theme", "help"].map((id) => {
    const { label, keys, run } = commands[id];
    const item = button(
      label,
      () => {
        menu.hidePopover();
        run();
      },
      "quiet",
    );
    item.append(h("kbd", { "aria-hidden": "true" }, keyText(keys[0])));
    return item;
  });
  const menu = h("div", { id: "menu", class: "float menu", popover: true }, ...items);
  const attributes = {
    type: "button",
    class: "quiet icon-only",
    popovertarget: "menu",
    "aria-label": "Menu",
    title: "Menu",
  };
  return [h("button", attributes, icon("menu")), menu];
}

export function topBarItems(commands: Commands): HTMLElement[] {
  return [
    barButton(commands.blank, "quiet roomy"),
    barButton(commands.open),
    ...Object.keys(FEATURES).map((id) => barButton(commands[id])),
    h("span", { class: "spacer" }),
    barButton(commands.save, "quiet roomy"),
    barButton(commands.share, "primary"),
    ...createMenu(commands),
  ];
}

function advice(): string {
  const { flat } = figureIn(doc.value);
  if (tab.value === "check") return "Click tubes in the order of your string";
  if (tool.value === "erase") return "Click a joint or a tube to erase it";
  if (tool.value === "box") return "Drag a box, or click things to add them to the selection";
  if (tool.value === "move")
    return flat
      ? "Drag a joint to move it, or click it to inspect it"
      : "Drag to orbit. Select a joint to inspect or move it";
  if (gesture.value.anchor !== undefined) return "Click on to add tubes. Click the last joint again to stop";
  return "Click to place joints, or drag from one to another";
}

export function createToolbar(commands: Commands): HTMLElement {
  const snapping = iconButton("", "square", commands.grid.run);
  const words = h("p", { class: "advice" });
  watch([grid, tool, tab, gesture, doc], () => {
    snapping.ariaLabel = GRIDS[grid.value];
    snapping.title = tip({ ...commands.grid, label: GRIDS[grid.value] });
    snapping.ariaPressed = String(grid.value !== "off");
    fill(snapping, icon(grid.value === "triangle" ? "triangle" : "square"));
    words.textContent = advice();
  });
  const some = (...ids: string[]) => ids.map((id) => toolButton(commands[id]));
  const rule = (): HTMLElement => h("span", { class: "rule" });
  const tools = [...some("move", "draw", "box", "erase"), rule(), snapping, rule(), ...some("undo", "redo", "fit")];
  return h(
    "div",
    { class: "tools" },
    h("div", { class: "float", role: "group", "aria-label": "Tools" }, ...tools),
    words,
  );
}

export const createZoom = ({ zoomIn, zoomOut }: Commands): HTMLElement =>
  h("div", { class: "float zoom" }, toolButton(zoomIn), toolButton(zoomOut));

export function createLegend(): HTMLElement {
  const element = h("div", { class: "legend", role: "group", "aria-label": "Legend" });
  const swatch = ({ label, colour }: { label: string; colour: string }): HTMLElement => {
    const patch = h("i");
    patch.style.background = colour;
    return h("span", {}, patch, label);
  };
  watch([legend], () =>
    fill(element, ...legend.value.map(({ title, entries }) => h("p", {}, h("b", {}, title), ...entries.map(swatch)))),
  );
  return element;
}

export function createMessages(): HTMLElement {
  const element = h("div", { class: "messages" });
  // Each message keeps its element, so that a screen reader does not hear it twice.
  const shown = new Map<Message, HTMLElement>();
  watch([messages], () => {
    for (const [message, toast] of shown) {
      if (!messages.value.includes(message) && shown.delete(message)) toast.remove();
    }
    for (const message of messages.value.filter((each) => !shown.has(each))) {
      const { kind, text } = message;
      const words = h("p", { role: kind === "hint" ? "status" : "alert" }, text);
      const toast = h(
        "div",
        { class: `note toast ${kind}` },
        words,
        iconButton("Dismiss", "close", () => dismiss(kind)),
      );
      shown.set(message, element.appendChild(toast));
    }
  });
  return element;
}
