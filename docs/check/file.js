// Checking a file: the audit of its results, and the judge's verdict on its formulas or its answers.
import { showColumns } from "./columns.js";
import { bringIntoView, button, element, part, save } from "./dom.js";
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
let forms = [];
let latestRun = 0;

/** `description` is Python's reply to "describe". */
export function checkFile(file, description) {
  part("file-options").closest("details").open = false;
  const isSheet = description.kind === "questions";
  state = { file, ...description, entries: {}, columns: {}, recounts: {}, accepted: null };
  forms = [
    new Form(part("file-terms"), isSheet ? SYSTEM_TERMS : AUDIT_TERMS, correct, isSheet ? ["count"] : ["input"]),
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
  for (const each of [result, formulas, part("columns")]) each.replaceChildren();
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
  const { file, kind, entries, columns, recounts, accepted } = state;
  const given = { name: file.name, entries, columns, recounts, procedure: accepted ?? loaded };
  const stem = file.name.replace(/\.[^.]*$/, "");
  const actions = { onAccept: replaceTerms, onRetry: () => run(true) };
  [result, formulas, part("overview"), part("echo")].forEach(markStale);
  part("save-file-procedure").disabled = true;

  const [isSheet, isWorkbook] = [kind === "questions", kind === "workbook"];
  const [activity, action] = isSheet ? ["Judging the answers", "judge_sheet"] : ["Reading the file", "audit"];
  const reply = await ask(activity, action, given, file);
  if (thisRun !== latestRun) return;
  const onRecounts = isSheet ? null : await askAboutRecounts(reply, given, file);
  if (thisRun !== latestRun) return;
  const judgesFormulas = isWorkbook && !reply.stopped && !reply.field && !onRecounts?.isAlone;
  part("file").hidden = false;
  keepingInPlace(() => {
    const names = { heading: isWorkbook && "The results in the workbook", stem: `${stem}-${isSheet ? "validation" : "audit"}` };
    showResult(result, reply, { ...actions, ...names });
    showOverview(reply, judgesFormulas && { verdicts: [{ title: "Being tested…", tone: "info" }] });
    showRecounts(onRecounts, stem, recounts, () => run(false));
    showBasis(reply);
    if (!judgesFormulas) formulas.replaceChildren();
  });
  if (takesFocus) bringIntoView(heading);
  if (!judgesFormulas) return;

  const judged = await ask("Testing the formulas", "judge_workbook", given, file);
  if (thisRun !== latestRun) return;
  if (judged.error && !judged.stopped) judged.error = `The formulas were not judged. ${judged.error}`;
  const offer = judged.verdicts?.[0].tone === "bad" && !accepted && offerOfStatedTerms(reply, judged);
  keepingInPlace(() => {
    showResult(formulas, judged, { ...actions, offer, heading: "The formulas in the workbook", stem: `${stem}-formulas` });
    showOverview(reply, judged);
    if (reply.error && !judged.error) showBasis(judged);
  });
}

/** The verdicts in a line: above a workbook's two, so that neither is missed, and beside the form. */
function showOverview(reply, judged) {
  const chip = (subject, { verdicts: [{ title, tone }] = [{ title: "No verdict", tone: "warn" }] }) =>
    element("span", { class: `chip ${tone}` }, subject, subject ? title.replace("Verdict: ", "") : title);
  const chips = () => (judged ? [chip("Results: ", reply), chip("Formulas: ", judged)] : [chip("", reply)]);
  part("overview").replaceChildren(...(judged ? chips() : []));
  part("echo").replaceChildren(...chips());
  part("overview").inert = part("echo").inert = false;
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
  part("undo").hidden = !(state.accepted || Object.keys({ ...state.entries, ...state.columns }).length);
  part("save-file-procedure").disabled = !reply.procedure;
  part("save-file-procedure").onclick = () => save("lab.toml", reply.procedure);
}

/** The judge of formulas does not take a sheet's notes as its procedure, so a right workbook may fail for want of its terms. */
function offerOfStatedTerms({ stated, procedure, entries }, judged) {
  const value = (entry) => `${entry?.kind} ${entry?.text}`;
  const differs = (key) => entries[key]?.note.startsWith("From the sheet") && value(entries[key]) !== value(judged.entries[key]);
  if (!entries || !SYSTEM_TERMS.some(differs)) return null;
  const accept = () => replaceTerms({ name: "the sheet's own terms", text: procedure });
  return element(
    "div",
    { class: "verdict info" },
    element("p", {}, `The formulas were judged under the procedure below. The sheet itself states: ${stated.join("; ")}.`),
    button("Judge under the sheet's terms", accept),
  );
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
