/** The entry point of each Python worker. thread.ts is its other end. */
import type { WorkerMessage } from "./protocol";
import { loadRuntime } from "./runtime";

const post = (message: WorkerMessage) => postMessage(message);

function giveUp(error: unknown): void {
  // The last line of a Python traceback is the one that says what happened.
  const lines = (error instanceof Error ? error.message : String(error)).trim().split("\n");
  post({ type: "fatal", message: lines.at(-1) ?? "" });
}

/** Take a lock and never let go. Locks exist only in secure contexts, and a sandboxed frame may be refused them. */
function holdLifeline(): Promise<string | null> {
  const name = `taut-worker-${Math.random()}`;
  return new Promise((resolve) => {
    if (!navigator.locks) resolve(null);
    else navigator.locks.request(name, () => new Promise(() => resolve(name))).catch(() => resolve(null));
  });
}

async function main(): Promise<void> {
  const [runtime, lifeline] = await Promise.all([
    loadRuntime((fraction, message) => post({ type: "loading", fraction, message })),
    holdLifeline(),
  ]);
  addEventListener("message", ({ data }: MessageEvent<string>) => {
    runtime
      .answer(data, (json) => post({ type: "progress", json }))
      .then((json) => post({ type: "reply", json }), giveUp);
  });
  post({ type: "ready", lifeline });
}

main().catch(giveUp);
