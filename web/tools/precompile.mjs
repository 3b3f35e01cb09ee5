// Runs builder/precompile.py in Pyodide. The job comes from builder/runtime.py, as JSON on standard input.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { json } from "node:stream/consumers";
import { loadPyodide } from "pyodide";

const job = await json(process.stdin);
const pyodide = await loadPyodide({ stdLibURL: job.stdlib, env: { PYTHONHASHSEED: "0" } });
const { FS } = pyodide;
FS.mkdir("/in");
FS.mkdir("/out");
try {
  pyodide.runPython(readFileSync(job.script, "utf8"));
  for (const archive of job.archives) {
    const source = `/in/${basename(archive)}`;
    FS.writeFile(source, readFileSync(archive));
    const name = pyodide.globals.get("precompile")(source, "/out", job.optimize);
    writeFileSync(join(job.out, name), FS.readFile(`/out/${name}`));
  }
} catch (error) {
  // Left uncaught, it would come with a megabyte of Pyodide's minified source.
  console.error(error.message);
  process.exitCode = 1;
}
