import { readFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** Bundles the page, and serves it on a free port of this machine. */
export async function serveSample(): Promise<{ url: string; server: Server }> {
  const { outputFiles } = await build({
    entryPoints: [beside('page.ts')],
    bundle: true,
    format: 'esm',
    write: false,
  });
  const files = new Map<string | undefined, [type: string, body: Uint8Array]>([
    ['/', ['text/html', await readFile(beside('index.html'))]],
    ['/style.css', ['text/css', await readFile(beside('style.css'))]],
    ['/page.js', ['text/javascript', outputFiles[0].contents]],
  ]);
  const server = createServer((request, response) => {
    const [type, body] = files.get(request.url) ?? ['text/plain'];
    response.writeHead(body ? 200 : 404, { 'Content-Type': `${type}; charset=utf-8` }).end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, server };
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  console.log(`Open ${(await serveSample()).url}`);
