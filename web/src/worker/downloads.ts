/**
 * Fetches all the start-up files at once, and hands each to the loader that later asks for it.
 *
 * Left alone, the loaders would fetch them one after another, report no progress, and hang if one failed.
 */
import runtime from "taut:runtime";

/** Scripts are bundled into a folder just below the site's root. */
export const inSite = (path: string) => new URL(`../${path}`, import.meta.url).href;

/** Settles when the last byte has come, or the first file has failed. */
export async function download(onFraction: (fraction: number) => void): Promise<void> {
  const total = runtime.startUp.reduce((sum, { bytes }) => sum + bytes, 0);
  const plainFetch = globalThis.fetch.bind(globalThis);
  const early = new Map<string, Promise<Response>>();
  let received = 0;

  globalThis.fetch = (input, init) => {
    const url = input instanceof Request ? input.url : String(input);
    const response = early.get(url);
    early.delete(url);
    return response ?? plainFetch(input, init);
  };

  async function follow(path: string, bytes: number): Promise<void> {
    const name = path.split("/").at(-1);
    const pair = plainFetch(inSite(path)).then((response) => {
      if (!response.ok) throw new Error(`${name}: the server answered ${response.status}`);
      const copy = response.clone();
      return { copy, response: path.endsWith(".wasm") ? asWasm(response) : response };
    });
    // The failure is reported from here, so the loader is simply never answered.
    early.set(inSite(path), new Promise((resolve) => pair.then(({ response }) => resolve(response), ignore)));
    const reader = (await pair).copy.body?.getReader();
    let size = 0;
    for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
      size += part.value.length;
      received += part.value.length;
      onFraction(Math.min(received / total, 1));
    }
    if (size !== bytes) throw new Error(`${name} is not the file that was built`);
  }

  await Promise.all(runtime.startUp.map(({ path, bytes }) => follow(path, bytes)));
}

function ignore(): void {}

/** Some hosts do not know the type. A response that has it stays as it is, for the browser's cache of compiled code. */
function asWasm(response: Response): Response {
  const type = "application/wasm";
  if (response.headers.get("Content-Type") === type) return response;
  return new Response(response.body, { headers: { "Content-Type": type } });
}
