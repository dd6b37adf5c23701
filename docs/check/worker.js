// Runs our Python package under Pyodide, away from the page, so that the page can end it at any moment.
import settings from "./settings.js";
import { loadPyodide } from "./runtime/pyodide.mjs";

const ready = start();
ready.catch(() => {}); // it is reported when Python is first needed
let engine;

onmessage = async ({ data: { id, action, given, file } }) => {
  let python;
  try {
    python = await ready;
    if (action === "judge_workbook") await (engine ??= startEngine(python));
  } catch (error) {
    return postMessage({ id, failure: "load", detail: String(error) });
  }
  try {
    postMessage({ id, started: true });
    postMessage({ id, reply: await call(python, id, action, given, file) });
  } catch (error) {
    postMessage({ id, failure: "run", detail: lastLineOf(error) });
  }
};

// In a Python traceback, that is the line which names the exception.
function lastLineOf(error) {
  return String(error).split("\n").findLast((line) => /^[\w.]+:/.test(line)) ?? String(error);
}

async function start() {
  watchLoading();
  const download = async (name) => [name, new Uint8Array(await (await fetch(`runtime/${name}`)).arrayBuffer())];
  const [python, ...archives] = await Promise.all([
    loadPyodide({ env: { FIBERCHECK_SURFACE: "page" }, stdout() {}, stderr() {} }),
    ...settings.archives.map(download),
  ]);
  python.FS.mkdir("/archives");
  for (const [name, content] of archives) python.FS.writeFile(`/archives/${name}`, content);
  python.runPython(`
import gc, site, tarfile
gc.disable()  # loading makes no garbage
tarfile.open("/archives/first.tar.xz").extractall(site.getsitepackages()[0], filter="fully_trusted")
from conformance.browser import call, unpacking
unpacking.unpack_late("/archives")
import conformance.browser.auditing  # nearly every file needs it, and the user is still choosing one
gc.freeze()
gc.enable()`);
  return python;
}

// Pyodide tells nothing of its downloads, and waits for ever if one fails or if the browser can't compile it.
function watchLoading() {
  const [plainFetch, plainInstantiate] = [fetch, WebAssembly.instantiateStreaming];
  let loaded = 0;
  const failed = (error) => postMessage({ failure: "load", detail: String(error) });
  async function count(response) {
    if (!response.ok) throw new Error(`${response.status} for ${response.url}`);
    const reader = response.body.getReader();
    for (let part; !(part = await reader.read()).done; ) {
      loaded += part.value.length;
      postMessage({ loaded: Math.min(loaded / settings.downloadBytes, 1) });
    }
  }
  self.fetch = (...request) => {
    const response = plainFetch(...request);
    response.then((each) => count(each.clone())).catch(failed);
    return response;
  };
  WebAssembly.instantiateStreaming = (...source) => {
    const instance = plainInstantiate(...source);
    instance.catch(failed);
    return instance;
  };
}

async function startEngine(python) {
  const { default: init, Model } = await import("./ironcalc/wasm.js");
  const { body } = await fetch("ironcalc/wasm.packed");
  await init({ module_or_path: await new Response(body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer() });
  python.globals.set("Model", Model);
  python.runPython(`
from functools import partial
from conformance.candidates.workbook.engine import WasmIronCalc, use_engine
use_engine(partial(WasmIronCalc, Model))`);
}

async function call(python, id, action, given, file) {
  const content = file && python.toPy(new Uint8Array(await file.arrayBuffer()));
  const progress = (done, total) => postMessage({ id, rows: { done, total } });
  const result = python.globals.get("call")(action, JSON.stringify(given), content, progress);
  const reply = result.toJs({ dict_converter: Object.fromEntries });
  result.destroy();
  content?.destroy();
  return reply;
}
