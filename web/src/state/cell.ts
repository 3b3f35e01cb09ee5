/** A value that views can watch. */
export class Cell<Value> {
  readonly watchers = new Set<() => void>();

  constructor(private current: Value) {}

  get value(): Value {
    return this.current;
  }

  set(value: Value): void {
    if (value === this.current) return;
    this.current = value;
    for (const watcher of [...this.watchers]) watcher();
  }
}

/** Run `render` now, and once after each batch of changes to the cells, so that it never sees half an update. */
export function watch(
  cells: readonly Pick<Cell<unknown>, "watchers">[],
  render: () => void,
  until?: AbortSignal,
): void {
  let due = false;
  const watcher = (): void => {
    if (due) return;
    due = true;
    queueMicrotask(() => {
      due = false;
      if (!until?.aborted) render();
    });
  };
  for (const cell of cells) cell.watchers.add(watcher);
  until?.addEventListener("abort", () => {
    for (const cell of cells) cell.watchers.delete(watcher);
  });
  render();
}
