// Runs one job in Go, and gives it the files. Go's own wasm_exec.js comes before this; ../host.go is the other side.

// A path is made absolute only to be compared, and no real one should seem to lie in this folder.
globalThis.process.cwd = () => "/chosen in the browser";

// As mostSlice in ../internal/filelist.
const LARGEST_SLICE = 1 << 20;

let lastWords = "";
globalThis.fs.writeSync = (_, text) => {
  lastWords += new TextDecoder().decode(text);
  return text.length;
};

self.onmessage = async ({ data: { program, names, files, request } }) => {
  const inbox = new Uint8Array(LARGEST_SLICE);
  globalThis.host = {
    inbox,
    names,
    sizes: files.map((file) => file.size),
    request: JSON.stringify(request),
    read(index, offset, length, ticket, arrived) {
      const file = files[index];
      (length === file.size ? file : file.slice(offset, offset + length)).arrayBuffer()
        .then((buffer) => {
          inbox.set(new Uint8Array(buffer));
          arrived(ticket, buffer.byteLength);
        }, () => arrived(ticket, -1));
    },
    write: (chunk) => postMessage({ chunk }, [chunk.buffer]),
    progress: (stage, done, total) => postMessage({ progress: { stage, done, total } }),
    finish: (answer) => postMessage({ answer }),
    fail: (message) => postMessage({ failure: message }),
  };
  const go = new Go();
  await go.run(await WebAssembly.instantiate(program, go.importObject));
  stopped(lastWords);
};

/** The page ignores this after an answer, so it only tells of a crash. */
function stopped(cause) {
  const [first] = String(cause).split("\n");
  postMessage({ failure: /memory/i.test(cause) ? "it needs more memory than a browser gives; the usdreach command has no such limit" : `usdreach stopped: ${first}` });
}

self.onunhandledrejection = ({ reason }) => stopped(lastWords || reason);
