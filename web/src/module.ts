// Finds and compiles quickvis.wasm, in a browser, a worker or Node.

/** The address of quickvis.wasm, its bytes, or the compiled module. */
export type Wasm = string | URL | BufferSource | WebAssembly.Module;

interface NodeFiles {
  readFile(url: URL): Promise<BufferSource>;
}

async function readBytes(url: string | URL): Promise<BufferSource> {
  if (String(url).startsWith("file:") && "process" in globalThis) {
    const name = "node:fs/promises"; // in a variable, so that bundlers for the web leave it alone
    const files = (await import(/* webpackIgnore: true */ /* @vite-ignore */ name)) as NodeFiles;
    return files.readFile(new URL(url));
  }

  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${String(url)}: status ${response.status}`);
  return response.arrayBuffer();
}

/** @internal */
export async function compile(wasm?: Wasm): Promise<WebAssembly.Module> {
  const given = wasm ?? new URL("quickvis.wasm", import.meta.url);
  if (typeof given === "string" || given instanceof URL)
    return WebAssembly.compile(await readBytes(given));
  return given instanceof WebAssembly.Module ? given : WebAssembly.compile(given);
}
