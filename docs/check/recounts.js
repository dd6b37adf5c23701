// The recounts in a file: the lab's own s, below the audit or in its place.
import { element, part } from "./dom.js";
import { ask } from "./python.js";
import { markStale, showResult } from "./result.js";

const CHOICES = {
  same_fields: ["Fields counted", { "As the file shows": null, "Different fields": false, "The same fields": true }],
  densities: ["The values are", { "As the headings say": null, "Fibers/mm²": true }],
};

const container = element("div", { "data-part": "recounts-result" });
part("basis").before(container);
let justChanged = null; // the id of a choice, which gets the focus back once it is drawn again

/** Python's reply on the recounts, or null if there are none to show. `audit` is its reply to "audit". */
export async function askAboutRecounts(audit, given, file) {
  markStale(container);
  const hasNoResults = Boolean(audit.error || audit.has_only_counts);
  if (audit.stopped || audit.field || !(hasNoResults || audit.has_recounts)) return null;
  const reply = await ask("Looking for recounts", "estimate_precision", given, file);
  if (reply.verdicts) return { ...reply, isAlone: hasNoResults, whyNotAudited: audit.error };
  // A sheet of results with a recount or two is not at fault for giving no s.
  return hasNoResults && reply.error ? reply : null;
}

/** `chosen` holds the user's choices, and `onChange` is called when one is made. */
export function showRecounts(reply, stem, chosen, onChange) {
  part("file-result").hidden = Boolean(reply?.isAlone);
  if (!reply) return container.replaceChildren();
  showResult(container, reply, { heading: "The recounts", stem: `${stem}-precision`, onRetry: onChange });
  const fields = Object.keys(CHOICES).map((key) => choice(key, chosen, onChange));
  container.firstChild.append(element("div", { class: "fields" }, ...fields));
  if (reply.isAlone) container.append(notAudited(reply.whyNotAudited));
  document.getElementById(justChanged)?.focus();
  justChanged = null;
}

function choice(key, chosen, onChange) {
  const [label, values] = CHOICES[key];
  const options = Object.entries(values).map(([name, value]) => element("option", { selected: value === (chosen[key] ?? null) }, name));
  const id = `recounts-${key}`;
  const onchange = ({ target }) => {
    chosen[key] = values[target.value];
    justChanged = id;
    onChange();
  };
  return element("div", {}, element("label", { for: id }, label), element("select", { id, onchange }, ...options));
}

function notAudited(reason = "The file prints no concentration or density.") {
  return element("details", {}, element("summary", {}, "No printed results were checked"), element("p", {}, reason));
}
