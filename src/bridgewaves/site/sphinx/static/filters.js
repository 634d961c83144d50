// Show only the cards of the gallery that have every chosen facet. The address keeps the choice.
const form = document.getElementById("filters");

function filter() {
  const chosen = [...new FormData(form)].filter(([, choice]) => choice);
  const cards = [...document.querySelectorAll(".card[data-facets]")];
  for (const card of cards) {
    const facets = JSON.parse(card.dataset.facets);
    card.hidden = !chosen.every(([name, choice]) => facets[name].includes(choice));
  }
  for (const card of document.querySelectorAll(".card.main")) card.hidden = chosen.length > 0;
  for (const grid of document.querySelectorAll("section section > .cards")) {
    grid.parentElement.hidden = !grid.querySelector(".card:not([hidden])");
  }
  form.querySelector("output").value = `${cards.filter((card) => !card.hidden).length} of ${cards.length}`;
  return chosen;
}

// An address that names no filter leads to a heading, which then must not be hidden.
function restore() {
  const chosen = new URLSearchParams(location.hash.slice(1));
  for (const select of form.querySelectorAll("select")) select.value = chosen.get(select.name) ?? "";
  form.elements.Equation.value = chosen.get("Equation") ?? "";
  if (form.elements.Equation.value) form.querySelector("details").open = true;
  filter();
}

if (form) {
  form.addEventListener("change", () => {
    const chosen = filter();
    history.replaceState(null, "", chosen.length ? `#${new URLSearchParams(chosen)}` : location.pathname);
  });
  addEventListener("hashchange", restore);
  restore();
}
