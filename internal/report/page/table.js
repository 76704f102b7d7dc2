// A table that sorts by any column, and shows its rows a page at a time.

/**
 * Each column has a title, a key to sort by, a cell to show, and perhaps classes. Columns of class "number" sort
 * largest first. Returns the element, and the function that gives it rows.
 */
function sortableTable(columns, sortedBy, firstPage) {
  const isNumber = (column) => column.classes?.includes("number");
  const body = el("tbody");
  const footer = el("div");
  const headings = columns.map((column) =>
    el(`th${column.classes ?? ""}`, { scope: "col" }, el("button", { onclick: () => sortBy(column) }, column.title)));
  let descending = isNumber(sortedBy);
  let rows = [];

  function sortBy(column) {
    descending = column === sortedBy ? !descending : isNumber(column);
    sortedBy = column;
    show(rows);
  }

  function show(items) {
    rows = items;
    columns.forEach((column, i) => (headings[i].ariaSort = column === sortedBy ? (descending ? "descending" : "ascending") : null));
    const keyed = items.map((item) => ({ item, key: sortedBy.key(item) }));
    keyed.sort((a, b) => ((a.key > b.key) - (a.key < b.key)) * (descending ? -1 : 1));
    const row = ({ item }) => el("tr", columns.map((column) => el(`td${column.classes ?? ""}`, column.cell(item))));
    fill(footer, paged(body, keyed, row, firstPage), items.length === 0 && el("p.aside", "Nothing matches."));
  }

  return { element: [el("div.scroller", el("table", el("thead", el("tr", headings)), body)), footer], show };
}
