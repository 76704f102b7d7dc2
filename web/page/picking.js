// The ways to give the page files. Each calls take with a function that lists them as [name, File].

function startPicking(take) {
  for (const [button, input] of [[byId("pick-folder"), byId("folder-input")], [byId("pick-file"), byId("file-input")]]) {
    button.onclick = () => input.click();
    input.onchange = () => {
      const files = [...input.files];
      input.value = ""; // so that the same folder can be chosen again
      take(() => files.map((file) => [file.webkitRelativePath || file.name, file]));
    };
  }
  byId("try").onclick = () => take(() =>
    Object.entries(JSON.parse(byId("example").textContent)).map(([name, data]) => [name, new Blob([fromBase64(data)])]));

  startDropping(take);
}

// On a page opened from disk, Chromium will not list a dropped folder, and its newer interface for that leaves out
// files with odd names. Its folder input takes a drop and lists all, so that input covers the window during a drag.
const INPUT_TAKES_FOLDERS = location.protocol === "file:" && "getAsFileSystemHandle" in DataTransferItem.prototype;

function startDropping(take) {
  const input = byId("folder-input");
  const hover = (over, items) => {
    document.body.classList.toggle("hovered", over);
    input.hidden = !(over && INPUT_TAKES_FOLDERS && items.length === 1); // it would refuse more
  };
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  document.ondragenter = document.ondragover = (event) => {
    if (!hasFiles(event)) return;
    if (event.target !== input) event.preventDefault(); // the input takes only a drag that is left to it
    sheet.close();
    hover(true, event.dataTransfer.items);
  };
  document.ondragleave = (event) => void (event.relatedTarget || hover(false));
  document.ondrop = (event) => {
    if (!hasFiles(event)) return;
    setTimeout(hover, 0, false);
    // The items can be asked only during the event.
    const dropped = [...event.dataTransfer.items].filter((item) => item.kind === "file")
      .map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
    if (event.target === input && dropped.length === 1 && dropped[0].entry?.isDirectory) return;
    event.preventDefault();
    take((signal, onCount) => listDropped(dropped, signal, onCount));
  };
}

async function listDropped(dropped, signal, onCount) {
  const chosen = [];
  // A file that could not be listed must stop all, or what it needs would look spare.
  const ask = (name, question) => new Promise(question).catch(() => {
    throw new Error(`the browser would not open ${name}; put everything in one folder, and press “Choose a folder”`);
  });

  async function list(entry, name) {
    signal.throwIfAborted();
    if (entry.isFile) {
      chosen.push([name, await ask(name, (resolve, reject) => entry.file(resolve, reject))]);
      return;
    }
    const reader = entry.createReader();
    for (let batch; (batch = await ask(name, (resolve, reject) => reader.readEntries(resolve, reject))).length;) {
      await Promise.all(batch.map((child) => list(child, `${name}/${child.name}`)));
      onCount(chosen.length);
    }
  }

  for (const { entry, file } of dropped) {
    if (entry?.isDirectory) await list(entry, entry.name);
    else chosen.push([file.name, file]);
  }
  return chosen;
}
