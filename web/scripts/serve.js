// Serves a folder to this machine alone. Any server of static files would do as well.
//
//     node scripts/serve.js [PORT]    serves the playground
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const SITE = fileURLToPath(new URL("../build/site", import.meta.url));

const DEFAULT_PORT = 8000;

const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/**
 * Port 0 takes any that is free.
 * @param {string} folder
 * @param {number} port
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export async function serve(folder, port = 0) {
  const server = createServer(async (request, response) => {
    try {
      // Parsing takes out every "..", so the path stays within the folder.
      const { pathname } = new URL(request.url, "http://localhost");
      const path = join(folder, pathname.endsWith("/") ? `${pathname}index.html` : pathname);
      const body = await readFile(path);
      const type = TYPES[extname(path)] ?? "application/octet-stream";
      response.writeHead(200, { "Content-Type": type, "Cache-Control": "no-cache" }).end(body);
    } catch {
      response.writeHead(404).end("Not found\n");
    }
  });

  await new Promise((resolve, reject) =>
    server.on("error", reject).listen(port, "127.0.0.1", resolve),
  );
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}/`, close };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const port = Number(process.argv[2] ?? DEFAULT_PORT);
  try {
    const { url } = await serve(SITE, port);
    console.log(`The playground is at ${url}\nPress Ctrl-C to stop it.`);
  } catch (error) {
    console.error(`Cannot serve the playground: ${error.message}\nTry: make playground PORT=0`);
    process.exitCode = 1;
  }
}
