/** Light or dark: the system's choice, until the person makes another. */
import { currentScheme } from "../canvas/palette";

const KEY = "taut:theme";

export function restoreTheme(): void {
  try {
    const theme = localStorage.getItem(KEY);
    if (theme) document.documentElement.dataset.theme = theme;
  } catch {
    // Without storage, the system's choice stands.
  }
}

export function toggleTheme(): void {
  const theme = currentScheme() === "dark" ? "light" : "dark";
  document.documentElement.dataset.theme = theme;
  try {
    localStorage.setItem(KEY, theme);
  } catch {
    // Without storage, the choice lasts for this visit.
  }
}
