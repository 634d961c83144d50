// The weights of Sphinx's search (see html_search_scorer), with the manual before the many pages of single waves.
var Scorer = {
  score: ([page, , , , score]) => (page.startsWith("waves/") ? score - 1000 : score),
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 2,
  objNameMatch: 11,
  objPartialMatch: 6,
  objPrio: { 0: 15, 1: 5, 2: -5 },
  objPrioDefault: 0,
};
