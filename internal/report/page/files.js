// The table of a package's files.

const FILES_AT_FIRST = 15;

function filesCard(pkg) {
  const statuses = Object.keys(STATUSES);
  const columns = [
    { title: "Status", key: (file) => statuses.indexOf(file.status), cell: (file) => statusLabel(file.status) },
    { title: "File", key: (file) => file.path, cell: (file) => fileLink(pkg, file) },
    { title: "Size", classes: ".number", key: (file) => file.size, cell: (file) => bytes(file.size) },
  ];
  const table = sortableTable(columns, columns[2], FILES_AT_FIRST);
  const search = searchBox("Search files", draw);
  const present = statuses.filter((each) => pkg.files.some((file) => file.status === each));
  const status = choice("Status", [["", "All statuses"], ...present.map((each) => [each, STATUSES[each].label])], draw);
  const showAll = el("button.quiet", { onclick: () => listFiles(pkg.files) }, "Show all files");
  const tally = el("span.muted", { role: "status" });
  const heading = el("h2", "Files ", tally);
  let chosen = pkg.files;

  function draw() {
    const matches = matcher(search.value);
    const files = chosen.filter((file) => [file.status, ""].includes(status.value) && matches(file.path));
    tally.textContent = `${number(files.length)} of ${number(pkg.files.length)}`;
    showAll.hidden = chosen === pkg.files;
    table.show(files);
  }

  function listFiles(files) {
    [chosen, search.value, status.value] = [files, "", ""];
    draw();
    jumpTo(heading);
  }

  draw();
  return { element: el("section.card", { id: "files" }, el("div.bar", heading, showAll, search, status), table.element), listFiles };
}
