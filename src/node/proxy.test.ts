import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';

test('a request goes to the proxy of the environment, unless it is for this machine', async () => {
  const tunnels = [];
  const server = createServer((_, response) => response.end('direct'));
  server.on('connect', (request, socket) => {
    tunnels.push(request.url);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  const script = `
    await (await import('./src/node/proxy.ts')).useProxyOfEnvironment();
    await fetch('https://node.invalid').catch(() => {});
    console.log(await (await fetch('${url}')).text());`;
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--import', 'tsx', '--input-type=module', '--eval', script],
    { env: { HTTP_PROXY: url, HTTPS_PROXY: url } },
  );
  expect([tunnels, stdout]).toEqual([['node.invalid:443'], 'direct\n']);
});
