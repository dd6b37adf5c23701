// Which cell of a workbook is which, as boxes that the user can correct.
import { button, element, part } from "./dom.js";

/** `tables` is Python's list, if it has been asked for. `onJudge` gets the text of each box that was ever changed. */
export function showCells(tables, chosen, onJudge) {
  const container = part("cells");
  if (!tables) return container.replaceChildren(element("div", { class: "actions" }, button("Choose other cells", () => onJudge(null))));
  const changed = { ...chosen };
  const box = ({ key, label, text }) => {
    const input = element("input", { id: `cell-${key}`, autocomplete: "off", maxlength: 2000, value: text });
    input.oninput = () => (changed[key] = input.value);
    return element("div", {}, element("label", { for: input.id }, label), element("div", { class: "controls" }, input), element("small"));
  };
  const hint =
    "Give a cell, such as B4, or one for each sample, such as B5:B24. For a cell on another worksheet, write Setup!B4. " +
    "Put ; between the cells of several blanks. Leave a box empty if the workbook has no such entry.";
  container.replaceChildren(
    element("h4", {}, "Cells"),
    element("p", { class: "hint" }, hint),
    ...tables.flatMap(({ title, boxes }) => [
      element("p", { hidden: tables.length === 1 }, element("b", {}, title)),
      element("div", { class: "fields narrow" }, ...boxes.map(box)),
    ]),
    element("div", { class: "actions" }, button("Judge with these cells", () => onJudge(changed), true)),
  );
}
