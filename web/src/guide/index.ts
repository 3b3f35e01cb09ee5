/** The building guide: settings, what to cut, friction, and the way into the steps, the printout and the files. */
import "./guide.css";
import type { Scene } from "../canvas/scene";
import { StructureView } from "../canvas/view";
import type { Bench, FeatureContext } from "../features";
import { button, type Child, choice, download, field, fill, h } from "../ui/dom";
import { count, messageOf } from "../ui/words";
import { python } from "../worker/client";
import { SettingsForm } from "./form";
import { keyOf } from "./memory";
import { printHtml } from "./printing";
import { type Made, Session } from "./session";
import { sections, warnings } from "./sheet";
import { Stepper } from "./stepper";

const TYPING_MS = 250;
const MANY_TUBES = 3000;
const ORIGINS = {
  bench: "",
  kept: "You have begun this build, so the guide keeps its route, though the workbench now shows another.",
  refitted: "The workbench's route has more passes than fit in these tubes, so the guide has a route of its own.",
};

export function mount(host: HTMLElement, context: FeatureContext): void {
  const page = new GuidePage(host, context);
  context.watch((bench) => page.follow(bench));
}

class GuidePage {
  private bench: Bench | undefined;
  private session: Session | undefined;
  private made: Made | undefined;
  private stepper: Stepper | undefined;
  private part = 0;
  private typing = 0;
  private readonly form = new SettingsForm(() => this.settingsChanged());
  private readonly view = new StructureView({ label: "The finished structure, in the colours of the cut list" });
  private readonly parts = h("div");
  private readonly status = h("div", { class: "guide-status stack tight", "aria-live": "polite" });
  private readonly lead = h("div", { class: "stack guide-outcome" });
  private readonly sheet = h("div", { class: "guide-sheet guide-outcome" });
  private readonly overview = h(
    "div",
    { class: "guide stack" },
    h(
      "div",
      { class: "guide-top" },
      h("div", { class: "stack" }, this.parts, this.form.element, this.status, this.lead),
    ),
    this.sheet,
  );

  constructor(
    private readonly host: HTMLElement,
    private readonly context: FeatureContext,
  ) {
    this.overview.firstElementChild?.append(this.view.element);
    host.append(this.overview);
    context.closed.addEventListener("abort", () => {
      clearTimeout(this.typing);
      this.session?.cancel();
      this.stepper?.destroy();
      this.view.destroy();
    });
  }

  follow(bench: Bench): void {
    const before = this.bench;
    this.bench = bench;
    if (bench.results.length !== before?.results.length) this.offerParts(bench);
    // One more improvement changes nothing here, and redrawing would take a button from under the pointer.
    else if (bench.solving && before.solving && !before.results[0]?.walk === !bench.results[0]?.walk) return;
    if (!this.stepper) void this.refresh();
  }

  private offerParts({ results }: Bench): void {
    const labels = results.map(({ instance }, k) => [k, `Part ${k + 1} (${count(instance.edges.length, "tube")})`]);
    const select = choice(Object.fromEntries(labels), (value) => {
      this.part = Number(value);
      void this.refresh();
    });
    this.part = 0;
    fill(
      this.parts,
      results.length > 1 && field("Each separate part has its own guide; the size is that of the whole", select),
    );
  }

  private settingsChanged(): void {
    this.session?.cancel();
    // The parts of a drawing must fit each other, so they share the settings, which are kept with the first.
    const first = this.part > 0 && this.bench?.results[0];
    (first ? new Session(keyOf(first.instance)) : this.session)?.keepForm(this.form.texts);
    this.tell("working");
    clearTimeout(this.typing);
    this.typing = window.setTimeout(() => this.refresh(), TYPING_MS);
  }

  /** Anything but "ready" puts the outcome out of reach, so that nobody cuts tubes by figures that are out of date. */
  private tell(state: "waiting" | "working" | "ready" | "error", ...children: Child[]): void {
    this.overview.dataset.state = state;
    this.lead.inert = this.sheet.inert = state !== "ready";
    fill(this.status, ...children);
  }

  private fail(error: unknown): void {
    const kept = this.session?.build.route;
    const alert = h("p", { class: "note error", role: "alert" }, messageOf(error));
    this.tell("error", alert, kept && !this.made && button("Start over", () => this.startOver()));
  }

  private async refresh(): Promise<void> {
    const { bench } = this;
    const result = bench?.results[this.part];
    const key = result && keyOf(result.instance);
    this.session?.cancel();
    const whole = bench && bench.results.length > 1 ? bench.instance : undefined;
    if (key && (key !== this.session?.key || whole !== this.session.whole)) {
      const first = !this.session;
      [this.session, this.made] = [new Session(key, whole), undefined];
      const { form } = this.session.build;
      if (this.part === 0 && (first || Object.keys(form).length > 0)) this.form.restore(form);
    }
    const { session } = this;
    if (bench?.error) return this.fail(bench.error);
    if (bench?.solving && !(result && session?.build.route)) {
      const stop = result?.walk && button("Use the best route so far", () => this.context.stop());
      return this.tell("waiting", h("p", { class: "note" }, "The guide follows as soon as the route is found."), stop);
    }
    if (!result || !session) return this.tell("waiting", h("p", { class: "note" }, "Draw or open a structure first."));
    const wait = (message: string): void => this.tell("working", h("p", { class: "note" }, message));
    if (this.made) this.tell("working");
    else if (result.instance.edges.length > MANY_TUBES) wait("Writing the guide. At this size it can take minutes…");
    else wait("Writing the guide…");
    try {
      const made = await session.make(result, this.form.read(), wait);
      if (made) this.present(made, session);
    } catch (error) {
      this.fail(error);
    }
  }

  private present(made: Made, session: Session): void {
    const { guide } = made;
    const place = session.placeIn(made);
    const lost = place === 0 && Object.keys(session.build.places).length > 0;
    const note = lost
      ? "These settings give other steps than the build that you have begun. Change them back to go on with it."
      : ORIGINS[made.origin];
    this.view.show(this.sceneOf(made), !this.made);
    this.made = made;
    this.tell("ready", note && h("p", { class: "note" }, note));
    fill(
      this.lead,
      h("p", { class: "guide-summary" }, guide.summary),
      h(
        "div",
        { class: "row guide-actions" },
        button(place ? `Go on at step ${place + 1}` : "Start building", () => this.build(made, session), "primary"),
        session.build.route && button("Start over", () => this.startOver()),
        button("Print", () => this.write(made, "print"), "", "print"),
        button("Save HTML", () => this.write(made, "html")),
        button("Save CSV", () => this.write(made, "csv")),
      ),
      ...warnings(guide, (pieces) => this.form.usePieces(pieces)),
    );
    fill(this.sheet, ...sections(guide));
  }

  private sceneOf({ guide, route }: Made): Scene {
    const colours = new Map(guide.cut_list.map(({ letter, hex }) => [letter, hex]));
    const letter = (tube: number): string | undefined => guide.tubes[tube]?.letter;
    return {
      instance: route.instance,
      layout: this.bench?.layout,
      tubeColour: (tube) => colours.get(letter(tube) ?? ""),
      tubeLabel: colours.size > 1 && guide.tubes.length <= 150 ? letter : undefined,
    };
  }

  private async startOver(): Promise<void> {
    if (!confirm("Forget your place in this build?")) return;
    this.session?.startOver();
    await this.refresh();
    this.lead.querySelector("button")?.focus();
  }

  private build(made: Made, session: Session): void {
    this.stepper = new Stepper({
      guide: made.guide,
      scene: this.sceneOf(made),
      start: session.placeIn(made),
      onMove: (step) => session.moveTo(made, step),
      onLeave: () => {
        this.stepper?.destroy();
        this.stepper = undefined;
        this.overview.hidden = false;
        this.present(made, session);
        this.lead.querySelector("button")?.focus();
      },
    });
    this.overview.hidden = true;
    this.host.append(this.stepper.element);
    this.stepper.focus();
  }

  private async write({ route, settings }: Made, target: "print" | "html" | "csv"): Promise<void> {
    const format = target === "csv" ? "csv" : "html";
    const note = this.status.appendChild(h("p", { class: "note" }, "Preparing the file…"));
    try {
      const text = await python.call("guide_file", { result: route, settings, format, whole: this.session?.whole });
      if (this.context.closed.aborted) return;
      if (target === "print") printHtml(text, this.host);
      else download(`${route.instance.name || "structure"}-guide.${format}`, text, `text/${format};charset=utf-8`);
      note.remove();
    } catch (error) {
      note.replaceWith(h("p", { class: "note error", role: "alert" }, messageOf(error)));
    }
  }
}
