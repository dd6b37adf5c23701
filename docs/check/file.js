// Checking a file: the audit of its results, and the judge's verdict on its formulas or its answers.
import { showCells } from "./cells.js";
import { showColumns } from "./columns.js";
import { bringIntoView, element, part, save } from "./dom.js";
import { Form } from "./form.js";
import { ask } from "./python.js";
import { askAboutRecounts, showRecounts } from "./recounts.js";
import { markStale, showResult } from "./result.js";
import settings from "./settings.js";
import { SYSTEM_TERMS } from "./system.js";

const AUDIT_TERMS = ["method", "field-area", "filter-area", "blank", "lod", "reporting-limit", "rounding", "limit", "s"];

const [heading, result, formulas] = ["file-name", "file-result", "formulas-result"].map(part);
let loaded = null; // the lab's procedure file, which stays for the next file
let state = null; // all that belongs to one file
let particulars = {}; // the lab and its staff stay too
let forms = [];
let latestRun = 0;

/** `description` is Python's reply to "describe". */
export function checkFile(file, description) {
  part("file-options").closest("details").open = false;
  const isSheet = description.kind === "questions";
  state = { file, ...description, entries: {}, columns: {}, recounts: {}, cells: null, listsCells: false, accepted: null };
  const terms = [...(isSheet ? SYSTEM_TERMS : AUDIT_TERMS), ...(description.kind === "results" ? [] : ["grade"])];
  forms = [
    new Form(part("file-terms"), terms, correct, isSheet ? ["count"] : ["input"]),
    new Form(part("file-options"), settings.auditOptions, correct),
  ];
  forms[1].fields.get("sheet").offer(description.worksheets);
  part("audit-only").hidden = isSheet;
  heading.textContent = file.name;
  return run(true);
}

/** Take the last file's verdict away, so that it can't be mistaken for the next one's. */
export function clearFile() {
  state = null;
  latestRun++;
  part("file").hidden = true;
  particulars = Object.fromEntries(Object.entries(particulars).filter(([key]) => !key.startsWith("software")));
  part("saved-rows").open = false;
  for (const each of [result, formulas, part("columns"), part("cells")]) each.replaceChildren();
}

export function useProcedure(procedure) {
  loaded = procedure;
  part("loaded").hidden = !procedure;
  part("loaded-name").textContent = procedure?.name ?? "";
  if (state) replaceTerms(null);
}

function replaceTerms(accepted) {
  state.accepted = accepted;
  for (const key of forms[0].fields.keys()) delete state.entries[key];
  run(true);
}

function correct(key, entry) {
  if (!state) return;
  state.entries[key] = entry;
  run(false);
}

async function run(takesFocus) {
  const thisRun = ++latestRun;
  const { file, kind, entries, columns, recounts, cells, listsCells, accepted } = state;
  const given = { name: file.name, entries, columns, recounts, cells, lists_cells: listsCells, procedure: accepted ?? loaded };
  const stem = file.name.replace(/\.[^.]*$/, "");
  const actions = { onAccept: replaceTerms, onRetry: () => run(true) };
  [result, formulas, part("cells"), part("echo")].forEach(markStale);
  part("save-file-procedure").disabled = true;

  const [isSheet, isWorkbook] = [kind === "questions", kind === "workbook"];
  const [activity, action] = isSheet ? ["Judging the answers", "judge_sheet"] : ["Reading the file", "audit"];
  const reply = await ask(activity, action, given, file);
  if (thisRun !== latestRun) return;
  const onRecounts = isSheet ? null : await askAboutRecounts(reply, given, file);
  if (thisRun !== latestRun) return;
  // Each call has its own reply, so a failure of one loses nothing of the other.
  const judgesFormulas = isWorkbook && !reply.cancelled && !reply.field && !onRecounts?.isAlone;
  const judged = judgesFormulas ? await ask("Testing the formulas", "judge_workbook", given, file) : null;
  if (thisRun !== latestRun) return;
  part("file").hidden = false;
  keepingInPlace(() => {
    const ofSheet = { stem: `${stem}-validation`, particulars };
    const ofAudit = { stem: `${stem}-audit`, heading: judged && "The results saved in the workbook", foldsOthers: isWorkbook };
    showResult(result, reply, { ...actions, ...(isSheet ? ofSheet : ofAudit) });
    showRecounts(onRecounts, stem, recounts, () => run(false));
    showFormulas(judged, { ...actions, ...ofSheet });
    showEcho(judged?.verdicts ? judged : reply);
    showBasis(judged?.verdicts ? { ...reply, error: null, entries: { ...reply.entries, ...judged.entries }, procedure: judged.procedure } : reply);
  });
  if (takesFocus) bringIntoView(heading);
}

/** The judge's verdict takes in the saved results, so it stands alone, and the audit is folded away below it. */
function showFormulas(judged, options) {
  const saved = part("saved-rows");
  saved.hidden = !judged?.verdicts;
  if (saved.hidden) formulas.before(result);
  else saved.append(result);
  part("cells").inert = false;
  if (!judged?.verdicts && !judged?.cells) part("cells").replaceChildren();
  else showCells(judged.cells, state.cells, useCells);
  if (!judged) return formulas.replaceChildren();
  const error = judged.error && !judged.stopped ? `The formulas were not judged. ${judged.error}` : judged.error;
  showResult(formulas, { ...judged, error }, { ...options, heading: "The formulas in the workbook" });
}

/** With null, the cells are only listed. */
function useCells(cells) {
  Object.assign(state, { cells, listsCells: true });
  run(Boolean(cells));
}

/** The verdict in a word, beside the form. */
function showEcho({ verdicts: [{ title, tone }] = [{ title: "No verdict", tone: "warn" }] }) {
  part("echo").replaceChildren(element("span", { class: `chip ${tone}` }, title));
  part("echo").inert = false;
}

/** The terms and the columns that the verdict rests on. */
function showBasis(reply) {
  for (const form of forms) {
    form.mark({});
    if (reply.entries) form.show(reply.entries, state.entries);
    form.mark(reply);
  }
  // Until a file has been read, no term is in force.
  state.hasTerms ||= Boolean(reply.entries);
  part("terms").hidden = !state.hasTerms;
  part("stated").textContent = reply.stated?.length ? `The sheet states: ${reply.stated.join("; ")}.` : "";
  if (reply.columns) showColumns(part("columns"), reply.columns, state.columns, () => run(false));
  part("columns-section").hidden = !part("columns").children.length;
  if (reply.error && reply.columns?.length) part("file-options").closest("details").open = true;
  part("undo").hidden = !(state.accepted || state.cells || Object.keys({ ...state.entries, ...state.columns }).length);
  part("save-file-procedure").disabled = !reply.procedure;
  part("save-file-procedure").onclick = () => save("lab.toml", reply.procedure);
}

/** A verdict that grows or shrinks must not move the field that is being corrected. */
function keepingInPlace(change) {
  const top = () => part("basis").getBoundingClientRect().top;
  const [isCorrecting, before] = [part("basis").contains(document.activeElement), top()];
  change();
  if (isCorrecting) scrollBy(0, top() - before);
}

part("stop-using").onclick = () => useProcedure(null);
part("undo").onclick = () => checkFile(state.file, { kind: state.kind, worksheets: state.worksheets });
