import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

/** Long enough that requests which were sent together are seen together. */
const LATENCY_MS = 100;

/**
 * Passes requests on to a server, and keeps them. Under `/node` it stands in for the Stacks API of
 * that server's chain, on which no account has sent a transaction.
 */
export async function startRecorder({ url, backend }) {
  const tip = await backend.getChainTip();
  const [requests, nodeRequests] = [[], []];
  let [underWay, waits] = [0, 0];

  function nodeReply(path) {
    nodeRequests.push(path);
    const block = {
      height: tip.block_height,
      hash: `0x${tip.block_hash}`,
      index_block_hash: `0x${tip.index_block_hash}`,
    };
    if (path.includes('/v2/accounts/')) return Response.json({ nonce: 0 });
    return Response.json(
      path.includes('/v2/info') ? { stacks_tip_height: tip.block_height } : block,
    );
  }

  function forward({ method, url: path, headers: { host, ...headers } }, body) {
    requests.push({ method, path: path.replace(/[0-9a-f]{32}/, '{id}'), headers, body });
    return fetch(url + path, { method, body: body || undefined });
  }

  const server = createServer(async (request, response) => {
    if (underWay++ === 0) waits++;
    const body = await text(request);
    await sleep(LATENCY_MS);
    const reply = request.url.startsWith('/node/')
      ? nodeReply(request.url)
      : await forward(request, body);
    const answer = await reply.text();
    underWay--;
    response.writeHead(reply.status, { 'Content-Type': 'application/json' }).end(answer);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    requests,
    nodeRequests,
    waits: () => waits,
    close: () => server.close().closeAllConnections(),
  };
}
