// A reply's reports: to print, to download and to read. A record also has boxes for the lab and its staff.
import { button, element, save } from "./dom.js";
import { ask } from "./python.js";
import { printReport, reportFrame } from "./report.js";
import settings from "./settings.js";

// For each report, its name on the button, and the end of its file's name.
const FORMATS = {
  html: ["HTML", ".html"],
  csv: ["CSV", ".csv"],
  json: ["JSON", ".json"],
  samples: ["all samples", "-samples.csv"],
  answers: ["your answers", "-answers.csv"],
  cells: ["the cell map", "-cells.toml"],
};
const LARGEST_SHOWN_BYTES = 3e6;
let count = 0;

/** `stem` begins the downloads' names. `particulars` is given for a record, and keeps what is typed in its boxes. */
export function reports(files, stem, particulars) {
  const problem = element("p", { class: "bad", role: "status" });
  let writtenFor = "{}";
  /** Do something with the files, once they have what is in the boxes. */
  const using = (action) => async () => {
    const wanted = JSON.stringify(particulars ?? {});
    if (wanted !== writtenFor) {
      const reply = await ask("Writing the record", "fill_in_record", { particulars }, new Blob([files.json]));
      problem.textContent = reply.error ?? "";
      if (reply.error) return;
      [files, writtenFor] = [{ ...files, ...reply.reports }, wanted];
    }
    action();
  };
  const html = () => new TextDecoder().decode(files.html);
  const downloads = Object.entries(FORMATS)
    .filter(([key]) => files[key])
    .map(([key, [name, ending]]) => button(`Download ${name}`, using(() => save(stem + ending, files[key]))));
  const full = element("details", { class: "report" }, element("summary", {}, "Read the full report"));
  const boxes = particulars ? [boxesFor(particulars, () => (full.open = false))] : [];
  if (files.html.length > LARGEST_SHOWN_BYTES) {
    const note = element("p", { class: "muted" }, "The full report is too long to show here. Download it to read or print it.");
    return [...boxes, element("div", { class: "actions" }, ...downloads), problem, note];
  }
  const show = using(() => full.replaceChildren(full.firstChild, reportFrame(html())));
  full.ontoggle = () => full.open && show();
  const print = button("Print the report", using(() => printReport(html())), true);
  return [...boxes, element("div", { class: "actions" }, print, ...downloads), problem, full];
}

function boxesFor(particulars, onInput) {
  const box = ([key, label]) => {
    const input = element("input", { id: `particular-${++count}`, maxlength: 200, value: particulars[key] });
    input.oninput = () => {
      particulars[key] = input.value;
      onInput();
    };
    return element("div", {}, element("label", { for: input.id }, label), element("div", { class: "controls" }, input), element("small"));
  };
  return element(
    "div",
    {},
    element("h4", {}, "For the printed record"),
    element("p", { class: "hint" }, "A box that you leave empty becomes a line to fill in by hand."),
    element("div", { class: "fields narrow" }, ...Object.entries(settings.particulars).map(box)),
  );
}
