// A worker's script. Its first message is the compiled engine, which then takes over and says that it is ready.

import init from "#wasm";

const start = ({ data }: MessageEvent<WebAssembly.Module>) => void init({ module_or_path: data }).catch(reportError);
addEventListener("message", start, { once: true });

// A panic has written its own message to the console.
addEventListener("error", (event) => {
  event.preventDefault();
  postMessage(["crashed"]);
});
