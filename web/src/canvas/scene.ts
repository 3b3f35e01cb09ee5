import type { InstanceFile, Walk } from "../worker/protocol";
import type { Layout } from "./layout";
import type { Tone } from "./palette";

/** Joints (by id) and tubes (by index) to pick out. Later marks lie over earlier ones. */
export interface Mark {
  readonly tone: Tone;
  readonly joints?: Iterable<string>;
  readonly tubes?: Iterable<number>;
}

/** Everything that a picture shows. Colours are literal CSS colours, not `var(…)`. */
export interface Scene {
  readonly instance: InstanceFile;
  /** Where to draw joints without `pos`; a seeded force layout places any others. */
  readonly layout?: Layout | undefined;
  /** The strings. */
  readonly walks?: readonly Walk[] | undefined;
  /** Leave the strings' ends loose even where they meet, and show the needle. */
  readonly open?: boolean | undefined;
  /** Draw only this many passes (a fraction is fine), with the needle at the end. */
  readonly progress?: number | undefined;
  readonly marks?: readonly Mark[] | undefined;
  /** Tubes to draw as a dashed line only, such as those not yet built. */
  readonly faint?: ((tube: number) => boolean) | undefined;
  readonly tubeColour?: ((tube: number) => string | undefined) | undefined;
  /** Draw the string as a thin dark line, so that the tubes' colours can be read through it. */
  readonly quietString?: boolean | undefined;
  readonly jointColour?: ((id: string) => string | undefined) | undefined;
  readonly tubeLabel?: ((tube: number) => string | undefined) | undefined;
  readonly jointLabel?: ((id: string) => string | undefined) | undefined;
}
