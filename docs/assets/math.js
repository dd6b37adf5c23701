// pymdownx.arithmatex leaves each formula as \(…\) or \[…\] in an element of its own.
for (const formula of document.querySelectorAll(".arithmatex")) {
  katex.render(formula.textContent.trim().slice(2, -2), formula, { displayMode: formula.tagName === "DIV" });
}
