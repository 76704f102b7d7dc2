// Runs a job in a worker of its own, so that the page stays alive, and ending the worker cancels it and frees its memory.

const byId = (id) => document.getElementById(id);

function fromBase64(text) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const letters = atob(text);
  return new Uint8Array(letters.length).map((_, i) => letters.charCodeAt(i));
}

let compiled, workerAddress;

/** Compiles the program once. The page calls this early, so that it is ready by the time of a drop. */
function loadProgram() {
  compiled ??= (async () => {
    if (!window.WebAssembly || !window.DecompressionStream) throw new Error("this browser is too old or has WebAssembly turned off; try a current Chrome, Edge, Firefox or Safari");
    const unpacked = new Blob([fromBase64(byId("wasm").textContent)]).stream().pipeThrough(new DecompressionStream("gzip"));
    return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
  })();
  return compiled;
}

function newWorker() {
  if (!workerAddress) {
    const address = URL.createObjectURL(new Blob([JSON.parse(byId("worker").textContent)], { type: "text/javascript" }));
    workerAddress = window.trustedTypes?.createPolicy("worker", { createScriptURL: () => address }).createScriptURL("") ?? address;
  }
  return new Worker(workerAddress);
}

/** Resolves to the job's answer, with what it wrote as the Blob `content`. chosen is a list of [name, File]. */
async function runJob(chosen, request, signal, onProgress) {
  const program = await loadProgram();
  signal.throwIfAborted();
  const worker = newWorker();
  // A browser keeps large Blobs on disk, so a big zip is never whole in memory.
  const parts = [];
  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason));
      worker.onerror = ({ message }) => reject(new Error(`usdreach stopped: ${message ?? "the browser would not start it"}`));
      worker.onmessage = ({ data: { chunk, progress, answer, failure } }) => {
        if (chunk) parts.push(new Blob([chunk]));
        else if (progress) onProgress(progress);
        else if (answer) resolve({ ...JSON.parse(answer), content: new Blob(parts, { type: "application/octet-stream" }) });
        else reject(new Error(failure));
      };
      worker.postMessage({ program, request, names: chosen.map(([name]) => name), files: chosen.map(([, file]) => file) });
    });
  } finally {
    worker.terminate();
  }
}
