/** The canvas's colours, read from the design tokens so that the style sheet is their one source. */

const TOKENS = ["paper", "tube", "tube-rim", "string", "ink", "muted", "grid"] as const;
const TONES = ["selected", "hover", "warning", "error"] as const;
const SCALES = ["scale-low", "scale-high"] as const;

export type Tone = (typeof TONES)[number];
export type Scheme = "light" | "dark";
export type Palette = Readonly<Record<(typeof TOKENS)[number] | Tone | (typeof SCALES)[number], string>>;

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const palettes = new Map<Scheme, Palette>();

export function currentScheme(): Scheme {
  const chosen = document.documentElement.getAttribute("data-theme");
  if (chosen === "light" || chosen === "dark") return chosen;
  return prefersDark.matches ? "dark" : "light";
}

export function paletteOf(scheme: Scheme = currentScheme()): Palette {
  const known = palettes.get(scheme);
  if (known) return known;
  // A token is a light-dark() pair, which only a real property resolves.
  const probe = document.body.appendChild(document.createElement("span"));
  probe.style.colorScheme = scheme;
  const entries = [...TOKENS, ...TONES, ...SCALES].map((name) => {
    probe.style.color = `var(--${name})`;
    return [name, getComputedStyle(probe).color];
  });
  probe.remove();
  const palette = Object.fromEntries(entries) as Palette;
  palettes.set(scheme, palette);
  return palette;
}

/** Call `listener` whenever the scheme may have changed. Returns the way to stop. */
export function onSchemeChange(listener: () => void): () => void {
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  prefersDark.addEventListener("change", listener);
  return () => {
    observer.disconnect();
    prefersDark.removeEventListener("change", listener);
  };
}
