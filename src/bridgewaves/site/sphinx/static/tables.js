// On a phone, a table that is too wide becomes a list: each row is a block, and each cell has its heading beside it.
function fitTables() {
  const isPhone = matchMedia("(max-width: 46em)").matches;
  for (const table of document.querySelectorAll(".table-wrapper > table")) {
    table.classList.remove("stacked");
    if (!isPhone || table.parentElement.scrollWidth <= table.parentElement.clientWidth) continue;
    const headings = [...table.querySelectorAll("thead th")].map((heading) => heading.textContent.trim());
    for (const cell of table.querySelectorAll("td")) {
      cell.dataset.heading = headings[cell.cellIndex] ?? "";
      cell.classList.toggle("empty", !cell.textContent.trim() && !cell.querySelector("img, .math"));
    }
    table.classList.add("stacked");
  }
}

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise; // formulas change the widths
  fitTables();
  matchMedia("(max-width: 46em)").addEventListener("change", fitTables);
  document.querySelector(":target")?.scrollIntoView({ behavior: "instant" }); // it may have moved
});
