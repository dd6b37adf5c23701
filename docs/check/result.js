// One reply on the page: its verdicts, what qualifies them, and its reports.
import { announce, button, element } from "./dom.js";
import { reports } from "./downloads.js";

/** While a result is worked out again, the old one can't be used. */
export function markStale(container) {
  container.inert = true;
}

/**
 * `stem` and `particulars` are for the reports. `onAccept` gets a suggested procedure, and `onRetry` repeats work
 * that was stopped. With `foldsOthers`, only the first verdict is in view.
 */
export function showResult(container, reply, { heading, stem, particulars, onAccept, onRetry, foldsOthers }) {
  container.inert = false;
  const title = heading && element("h3", {}, heading);
  if (reply.error) {
    return container.replaceChildren(element("div", {}, title, problem(reply, onRetry)));
  }
  const lists = Object.entries(reply.lists).filter(([, items]) => items.length);
  const suggested = reply.suggested && suggestion(reply.suggested, onAccept);
  const inView = foldsOthers ? reply.verdicts.slice(0, 1) : reply.verdicts;
  const folded = (verdict) => element("details", {}, element("summary", {}, verdict.title), card(verdict));
  container.replaceChildren(
    element("div", {}, title, element("div", { class: "verdicts" }, ...inView.map(card)), suggested),
    ...lists.map(([name, items]) => list(name, items)),
    ...reports(reply.reports, stem, particulars),
    ...reply.verdicts.slice(inView.length).map(folded),
  );
  announce(inView.map((each) => `${each.title}. ${each.sentences.join(" ")}`).join(" "));
}

export function problem({ error, detail, stopped }, onRetry) {
  return element(
    "div",
    { class: "verdict warn", role: "alert" },
    element("p", {}, error),
    detail && element("p", { class: "muted" }, `Technical detail: ${detail}`),
    stopped && onRetry && button("Try again", onRetry),
  );
}

function card({ title, tone, sentences }) {
  const paragraphs = sentences.map((sentence) => element("p", {}, sentence));
  return element("div", { class: `verdict ${tone}` }, element("strong", {}, title), ...paragraphs);
}

function suggestion({ text, words }, onAccept) {
  return element(
    "div",
    { class: "verdict info" },
    element("strong", {}, "Another procedure explains every result"),
    element("p", {}, `The results are right for ${words}. Accept it only if the lab confirms that this is how it works.`),
    button("Accept this procedure", () => onAccept({ name: "the suggested procedure", text })),
  );
}

function list(name, items) {
  const entries = items.map((item) => element("li", {}, item));
  return element("div", { class: "findings" }, element("h4", {}, name), element("ul", {}, ...entries));
}
