// Validating a closed system: its procedure, the questions for it, and the verdict on the answers.
import { announce, bringIntoView, element, part, save } from "./dom.js";
import { Form } from "./form.js";
import { ask } from "./python.js";
import { markStale, problem, showResult } from "./result.js";

export const SYSTEM_TERMS = ["method", "field-area", "filter-area", "blank", "lod", "reporting-limit", "rounding", "counts", "fixed-fields"];
const STORAGE_KEY = "fibercheck-validation";

const [table, result, notice, name] = ["questions", "system-result", "system-notice", "system-name"].map(part);
const form = new Form(part("system-terms"), SYSTEM_TERMS, correct, ["count"]);
// An answer is kept under its question's inputs, so it stays for as long as any procedure asks that question.
const state = { entries: {}, procedure: null, askedFor: null, answers: {}, name: "", particulars: {}, ...restored() };
let asked = null; // Python's reply with the questions
let latestRun = 0;

export function openSystem() {
  // After a suggestion was accepted, the questions are still those of the procedure before it.
  if (!asked) askQuestions(state.askedFor ?? given());
}

export function useProcedure(procedure) {
  Object.assign(state, { procedure, entries: {} });
  askQuestions(given());
}

const given = () => structuredClone({ entries: state.entries, procedure: state.procedure });
const boxes = () => [...table.querySelectorAll("input")];

function correct(key, entry) {
  state.entries[key] = entry;
  askQuestions(given());
}

/** Python's reply, or null if the page has moved on since. */
async function latest(...request) {
  const thisRun = ++latestRun;
  const reply = await ask(...request);
  return thisRun === latestRun ? reply : null;
}

async function askQuestions(askedFor) {
  dropVerdict();
  state.askedFor = askedFor;
  store();
  part("answering").disabled = true;
  const reply = await latest("Choosing the questions", "ask", askedFor);
  const isAsDescribed = JSON.stringify(askedFor) === JSON.stringify(given());
  const described = !reply || reply.error || isAsDescribed ? reply : await latest("Reading the procedure", "ask", given());
  if (!described) return;
  showTerms(described);
  notice.replaceChildren(described.error ? problem(described, () => askQuestions(askedFor)) : "");
  if (described.error) return;
  asked = reply;
  showQuestions();
  part("answering").disabled = false;
  announce(`There are ${asked.questions.length} questions.`);
}

function showTerms(reply) {
  form.mark({});
  if (reply.entries || reply.field) form.show(reply.entries, state.entries);
  form.mark(reply);
  part("save-system-procedure").disabled = !reply.procedure;
  part("save-system-procedure").onclick = () => save("lab.toml", reply.procedure);
}

function showQuestions() {
  const headings = ["No.", ...asked.headings, "Your system's result"].map((text) => element("th", { scope: "col" }, text));
  const rows = asked.questions.map(({ id, inputs }, index) => {
    const key = inputs.join(" ");
    const spoken = inputs.map((text, place) => `${asked.headings[place]} ${text}`).join(", ");
    const box = element("input", { "aria-label": `Answer ${index + 1}: ${spoken}`, "data-id": id, autocomplete: "off", maxlength: 60 });
    box.value = state.answers[key] ?? "";
    box.oninput = () => {
      state.answers[key] = box.value;
      mark(box, "");
      dropVerdict();
      store();
    };
    const cells = inputs.map((text, place) => element("td", { "data-heading": asked.headings[place] }, text));
    return element("tr", {}, element("th", { scope: "row" }, `${index + 1}`), ...cells, element("td", {}, box, element("small", { class: "problem" })));
  });
  table.replaceChildren(element("thead", {}, element("tr", {}, ...headings)), element("tbody", {}, ...rows));
}

function mark(box, text) {
  box.setAttribute("aria-invalid", Boolean(text));
  box.nextSibling.textContent = text;
}

/** A verdict is only ever shown beside the answers and the procedure that it is about. */
function dropVerdict() {
  if (!part("answering").disabled) latestRun++; // a verdict that is on its way is out of date too
  result.replaceChildren();
  part("verdict-step").hidden = true;
}

async function judge() {
  const empty = boxes().filter((box) => !box.value.trim());
  for (const box of boxes()) mark(box, empty.includes(box) ? "Needs an answer" : "");
  if (empty.length) {
    announce(`Questions with no answer yet: ${empty.length}.`);
    return empty[0].focus();
  }
  markStale(result);
  const system = state.name.trim() || "system";
  const answers = Object.fromEntries(boxes().map((box) => [box.dataset.id, box.value]));
  const reply = await latest("Judging the answers", "judge_answers", { ...given(), name: system, asked_under: asked.procedure, answers });
  if (!reply) return;
  if (reply.entries) showTerms(reply);
  for (const box of boxes()) {
    mark(box, box.dataset.id === reply.question ? "Not a result" : reply.missed?.includes(box.dataset.id) ? "Differs" : "");
  }
  part("verdict-step").hidden = false;
  showResult(result, reply, { stem: `${system}-validation`, particulars: state.particulars, onAccept: accept, onRetry: judge });
  bringIntoView(part("verdict-heading"));
}

/** The answers were given to the present questions, so those stay. */
function accept(procedure) {
  Object.assign(state, { procedure, entries: {} });
  store();
  judge();
}

async function downloadSheet() {
  const reply = await ask("Writing the sheet", "write_sheet", { asked_under: asked.procedure });
  notice.replaceChildren(reply.error ? problem(reply, downloadSheet) : "");
  if (reply.sheet) save("questions.xlsx", reply.sheet);
}

// The browser keeps this until the tab is closed, so a reload loses no answers. It may be set to keep nothing.
function store() {
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(state));
  } catch {}
}

function restored() {
  try {
    return JSON.parse(sessionStorage.getItem(STORAGE_KEY));
  } catch {
    return null;
  }
}

name.value = state.name;
name.oninput = () => {
  state.name = state.particulars.software = name.value;
  dropVerdict();
  store();
};
table.onkeydown = (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  (boxes()[boxes().indexOf(event.target) + 1] ?? part("judge")).focus();
};
// A column that is copied from a spreadsheet fills the boxes downwards.
table.onpaste = (event) => {
  const lines = event.clipboardData.getData("text").trimEnd().split(/\r?\n/);
  if (lines.length < 2 || !boxes().includes(event.target)) return;
  event.preventDefault();
  const first = boxes().indexOf(event.target);
  for (const [index, box] of boxes().slice(first, first + lines.length).entries()) {
    box.value = lines[index].trim();
    box.oninput();
  }
};
part("judge").onclick = judge;
part("download-sheet").onclick = downloadSheet;
part("start-again").onclick = () => {
  if (Object.values(state.answers).some(Boolean) && !confirm("Clear the procedure and every answer?")) return;
  Object.assign(state, { answers: {}, particulars: {}, name: (name.value = "") });
  useProcedure(null);
};
