// Filters the archive's table. The page holds the latest passes; the catalogue, which is loaded
// only when it is needed, holds them all.
"use strict";
/* exported pass */

const PAGE = 200;
const RELOAD_MILLISECONDS = 30000;
const passes = new Map();
const form = document.getElementById("filter");
let loaded = null;
let shown = PAGE;

/** Called by each line of the catalogue. A later line replaces an earlier one of the same name. */
function pass(entry) {
  if (entry.row) {
    passes.set(entry.name, entry);
  } else {
    passes.delete(entry.name);
  }
}

function loadCatalogue() {
  return new Promise((resolve) => {
    const script = document.createElement("script");
    script.src = "catalogue.js";
    script.onload = script.onerror = resolve;
    document.head.append(script);
  });
}

async function filter() {
  loaded = loaded || loadCatalogue();
  await loaded;
  const { from, to, flag } = Object.fromEntries(new FormData(form));
  const hasFlag = (entry) => (flag === "none" ? entry.flags.length === 0 : flag === "any" ? entry.flags.length > 0 : entry.flags.includes(flag));
  const found = [...passes.values()]
    .filter((entry) => entry.day >= from && (!to || entry.day <= to) && (!flag || hasFlag(entry)))
    .sort((first, second) => second.time - first.time);
  // The rows were escaped when they were filed.
  document.querySelector("tbody").innerHTML = found.slice(0, shown).map((entry) => entry.row).join("");
  document.getElementById("count").textContent = `${Math.min(shown, found.length)} of ${found.length} passes`;
  document.getElementById("more").hidden = found.length <= shown;
}

form.hidden = false;
form.addEventListener("input", filter);
document.getElementById("more").addEventListener("click", () => {
  shown += PAGE;
  filter();
});
// New passes appear by themselves, unless that would undo a search.
setInterval(() => loaded || location.reload(), RELOAD_MILLISECONDS);
