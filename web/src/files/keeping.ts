/** Ties the document to the autosave and to the address bar. */
import type { Vector } from "../canvas/vector";
import { Autosave, type Saved } from "../share/autosave";
import { isTraceable } from "../share/drawable";
import { clearAddress, exampleLink, readAddress } from "../share/links";
import { answer } from "../state/answer";
import { watch } from "../state/cell";
import { type Doc, doc, newDoc } from "../state/document";
import { tell } from "../state/messages";
import { MODELS, VARIANTS } from "../ui/words";
import type { CostModel, Variant, Walk } from "../worker/protocol";
import { opening } from "./opening";

/** What is stored beside a drawing. Every field is optional, so that entries of other releases still open. */
interface Extras {
  readonly variant?: Variant;
  readonly cost?: CostModel | undefined;
  readonly separately?: boolean | undefined;
  readonly layout?: readonly (readonly [string, Vector])[];
  readonly result?: { readonly walk: Walk } | undefined;
}

export const shelf = new Autosave<Extras | undefined>((text) => tell({ kind: "warning", text }));

/** A stored drawing as a document. Its route is only a claim, which Python verifies and prices again. */
export function revive({ id, instance, extras }: Saved<Extras | undefined>): Doc {
  const { variant, cost, separately, layout, result } = extras ?? {};
  return newDoc(instance, {
    variant: variant && variant in VARIANTS ? variant : "any",
    cost: cost && cost in MODELS ? cost : undefined,
    layout: new Map(Array.isArray(layout) ? layout : []),
    origin: { saved: id },
    edited: true,
    arranged: true,
    separately,
    route: isTraceable(result?.walk, instance) ? result.walk : undefined,
    restored: true,
  });
}

function extrasOf({ variant, cost, separately, layout }: Doc): Extras {
  const { walks } = answer.value;
  const result = walks.length === 1 ? { walk: walks[0] } : undefined;
  return { variant, cost, separately, layout: [...layout], result };
}

export function startAutosave(): void {
  let origin = doc.value.origin;
  let written: readonly unknown[] = [];
  watch([doc, answer], () => {
    const now = doc.value;
    if (now.origin !== origin) {
      origin = now.origin;
      if (origin.saved) shelf.open(origin.saved);
      else shelf.detach();
    }
    const state = [now, answer.value.status === "solving" || answer.value];
    if (!now.edited || state.every((part, i) => part === written[i])) return;
    written = state;
    shelf.save(now.instance, extrasOf(now));
  });
}

/** The address names the drawing for as long as that is true, so that a reload shows what was on the screen. */
export function startAddress(): void {
  let shown = doc.value;
  watch([doc, opening], () => {
    const { origin, edited } = doc.value;
    if (opening.value || doc.value === shown) return;
    shown = doc.value;
    if (edited) clearAddress();
    else if (origin.link) history.replaceState(null, "", `#${origin.link}`);
    else if (origin.example) history.replaceState(null, "", exampleLink(origin.example, readAddress()));
    else clearAddress();
  });
}
