import { h, iconButton } from "./dom";

export interface Dialog {
  readonly body: HTMLElement;
  /** Aborted when the dialog closes, however it does. */
  readonly closed: AbortSignal;
  close(): void;
}

/** Open a modal dialog. It leaves the page again when closed. */
export function openDialog(title: string, size: "" | "wide" | "full" = ""): Dialog {
  const closing = new AbortController();
  const body = h("div", { class: "dialog-body", tabindex: 0 });
  const close = (): void => {
    dialog.close();
    dialog.remove();
    closing.abort();
  };
  const head = h("div", { class: "dialog-head" }, h("h2", {}, title), iconButton("Close", "close", close));
  const dialog = h("dialog", { class: size, tabindex: -1, "aria-label": title, onclose: close }, head, body);
  dialog.addEventListener("pointerdown", (event) => {
    if (event.target === dialog) close();
  });
  document.body.append(dialog);
  dialog.showModal();
  dialog.focus();
  return { body, close, closed: closing.signal };
}
