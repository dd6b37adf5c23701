// The page's one worker, the progress of its work, and the button that ends it.
import { part } from "./dom.js";

const FAILURES = {
  load:
    "The checker could not be loaded. Check the connection, and try again. If that does not help, the browser " +
    "may be out of date, or set to block WebAssembly: try a current Edge, Chrome, Firefox or Safari.",
  run:
    "fibercheck could not finish, so there is no verdict. If the file is large, split it into smaller ones. " +
    "Otherwise the fault is fibercheck's, and not the file's.",
};
const CANCELLED = { error: "Cancelled, so there is no verdict.", stopped: true, cancelled: true };
// Work that is no longer wanted is left to finish unless it is this old, since a new worker takes seconds to start.
const PATIENCE_MS = 3000;

const panel = part("activity");
const [label, bar] = [part("activity-label"), panel.querySelector("progress")];
let worker = null;
let waiting = null;
let lastId = 0;

/** Start loading Python, so that it is ready by the time a file is chosen. */
export function warmUp() {
  if (worker) return;
  worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => receive(data);
  worker.onerror = (event) => receive({ failure: "load", detail: event.message });
}

/**
 * Python's reply to one action. It never rejects: the reply has an `error` if there is no result, and `stopped`
 * if the same call is worth making again. A later call stops this one.
 */
export function ask(activity, action, given, file) {
  if (waiting?.since < Date.now() - PATIENCE_MS) endWorker();
  settle(CANCELLED);
  warmUp();
  return new Promise((resolve) => {
    waiting = { id: ++lastId, activity, resolve };
    show(worker.isReady ? activity : "Loading the checker");
    worker.postMessage({ id: lastId, action, given, file });
  });
}

export function cancel() {
  if (!waiting) return;
  endWorker();
  settle(CANCELLED);
}

function receive({ id, loaded, started, rows, reply, failure, detail }) {
  if (failure) {
    endWorker();
    settle({ error: FAILURES[failure], detail, stopped: true });
  } else if (loaded && waiting && !worker.isReady) {
    show(...(loaded < 1 ? ["Loading the checker", loaded] : ["Starting the checker"]));
  } else if (id && id === waiting?.id) {
    if (started) {
      worker.isReady = true;
      waiting.since = Date.now();
      show(waiting.activity);
    }
    if (rows) show(...(rows.done < rows.total ? ["Checking the rows", rows.done / rows.total] : ["Writing the reports"]));
    if (reply) settle(reply);
  }
}

function endWorker() {
  worker?.terminate();
  worker = null;
}

function settle(reply) {
  panel.hidden = true;
  waiting?.resolve(reply);
  waiting = null;
}

function show(text, share) {
  panel.hidden = false;
  if (label.textContent !== `${text}…`) part("announcer").textContent = label.textContent = `${text}…`;
  if (share === undefined) bar.removeAttribute("value");
  else bar.value = share;
}
