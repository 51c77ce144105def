"use strict";
// Filters the findings, and their pins with them.
(() => {
  const form = document.getElementById("filters");
  if (!form) return;
  const byId = id => document.getElementById(id);
  const marksOf = new Map();
  for (const mark of document.querySelectorAll("[data-finding]")) {
    const id = `finding${mark.dataset.finding}`;
    marksOf.set(id, [...marksOf.get(id) ?? [], mark]);
  }
  const rules = [...document.querySelectorAll(".rule")].map(element => {
    const about = element.querySelector(".about").textContent;
    const findings = [...element.querySelectorAll(".finding")].map(finding => ({
      finding,
      text: (about + finding.textContent).toLowerCase(),
      marks: marksOf.get(finding.id) ?? [],
    }));
    return { element, findings };
  });

  function apply() {
    const severity = byId("filter-severity").value, file = byId("filter-file").value;
    const phrase = byId("filter-text").value.trim().toLowerCase(), openOnly = byId("filter-open")?.checked;
    let total = 0;
    for (const { element, findings } of rules) {
      let shown = 0;
      for (const { finding, text, marks } of findings) {
        const data = finding.dataset;
        const matches = (!severity || data.severity === severity) && (!file || data.file === file)
          && !(openOnly && "exempt" in data) && text.includes(phrase);
        for (const each of [finding, ...marks]) each.classList.toggle("filtered", !matches);
        shown += matches;
      }
      element.classList.toggle("filtered", findings.length > 0 && !shown);
      total += shown;
    }
    byId("filter-count").textContent = total;
  }

  form.hidden = false;
  form.addEventListener("input", apply);
  form.addEventListener("submit", event => event.preventDefault());
  // A link to a rule that the filters hide must still lead somewhere.
  document.addEventListener("click", event => {
    const link = event.target.closest('a[href^="#rule-"]');
    if (link && byId(link.getAttribute("href").slice(1))?.classList.contains("filtered")) {
      form.reset();
      apply();
    }
  });
})();
