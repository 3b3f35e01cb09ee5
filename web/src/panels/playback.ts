/** Play the string through the structure: pause, step and scrub. */
import { trace } from "../canvas/figure";
import { isVeiled, opening } from "../files/opening";
import { answer, passTotal } from "../state/answer";
import { watch } from "../state/cell";
import { doc, sameQuestion } from "../state/document";
import { figureIn } from "../state/edits";
import { announcement, playing, progress, tab } from "../state/interface";
import { fill, h, iconButton } from "../ui/dom";
import { icon } from "../ui/icons";

const stillness = matchMedia("(prefers-reduced-motion: reduce)");
const passes = (): number => passTotal(answer.value.walks);
let frame = 0;

export const canPlay = (): boolean => passes() > 0 && tab.value !== "check" && !isVeiled();

function pause(): void {
  cancelAnimationFrame(frame);
  playing.set(false);
}

/** The end of the string is the whole picture again. */
const seek = (to: number): void => progress.set(to >= passes() ? undefined : Math.max(0, to));

export function stopPlayback(): void {
  pause();
  progress.set(undefined);
}

export function togglePlayback(): void {
  if (playing.value) pause();
  else play();
}

function play(): void {
  const [from, began] = [progress.value ?? 0, performance.now()];
  const perSecond = Math.max(2.5, passes() / 45);
  const tick = (): void => {
    const reached = from + ((performance.now() - began) / 1000) * perSecond;
    // With reduced motion nothing glides: whole passes appear one by one.
    seek(stillness.matches ? Math.floor(reached) : reached);
    if (progress.value === undefined) pause();
    else frame = requestAnimationFrame(tick);
  };
  playing.set(true);
  tick();
}

export function stepPlayback(step: 1 | -1): void {
  pause();
  const at = progress.value ?? (step > 0 ? 0 : passes());
  seek(step > 0 ? Math.floor(at) + 1 : Math.ceil(at) - 1);
  announcement.set(caption());
}

let traced: { walks: unknown; names: string[] } | undefined;

function caption(): string {
  const { walks } = answer.value;
  if (progress.value === undefined) return `${passes()} passes`;
  if (traced?.walks !== walks) {
    traced = { walks, names: trace(figureIn(doc.value), walks).map(({ from, to }) => `${from.id} → ${to.id}`) };
  }
  const step = Math.ceil(progress.value);
  return step === 0 ? "Start" : `${step} of ${passes()}: ${traced.names[step - 1]}`;
}

export function createPlayback(): HTMLElement {
  const toggle = iconButton("Play", "play", togglePlayback);
  const slider = h("input", { type: "range", min: 0, step: 1, "aria-label": "Passes shown" });
  slider.addEventListener("input", () => {
    pause();
    seek(slider.valueAsNumber);
  });
  const words = h("span", { class: "caption" });
  const [back, forward] = [
    iconButton("Step back", "back", () => stepPlayback(-1)),
    iconButton("Step forward", "forward", () => stepPlayback(1)),
  ];
  const element = h(
    "div",
    { class: "float playback", role: "group", "aria-label": "Playback" },
    back,
    toggle,
    forward,
    slider,
    words,
  );

  let seen = doc.value;
  doc.watchers.add(() => {
    if (!sameQuestion(seen, doc.value)) stopPlayback();
    seen = doc.value;
  });
  watch([playing], () => {
    toggle.title = toggle.ariaLabel = playing.value ? "Pause" : "Play";
    fill(toggle, icon(playing.value ? "pause" : "play"));
  });
  watch([answer, progress, tab, opening], () => {
    element.hidden = !canPlay();
    if (element.hidden || (progress.value ?? 0) > passes()) stopPlayback();
    slider.max = String(passes());
    slider.valueAsNumber = Math.ceil(progress.value ?? passes());
    words.textContent = slider.ariaValueText = caption();
  });
  return element;
}
