// Stands between a client and a node, in its own thread, since Clarinet blocks while it fetches.
import { createServer } from 'node:http';
import { parentPort, workerData } from 'node:worker_threads';

/** Far longer than a client takes to think, so that requests sent together are answered together. */
const LATENCY_MS = 300;

let requests = 0;
/** The longest chain so far of requests that each began after the one before had ended. */
let roundTrips = 0;

const server = createServer(async (request, response) => {
  const depth = roundTrips + 1;
  requests++;
  const [reply] = await Promise.all([
    fetch(workerData + request.url),
    new Promise((resolve) => setTimeout(resolve, LATENCY_MS)),
  ]);
  const body = await reply.text();
  roundTrips = Math.max(roundTrips, depth);
  response.writeHead(reply.status, { 'content-type': reply.headers.get('content-type') }).end(body);
});

server.listen(0, '127.0.0.1', () =>
  parentPort.postMessage(`http://127.0.0.1:${server.address().port}`),
);
parentPort.on('message', () => {
  parentPort.postMessage({ requests, roundTrips });
  [requests, roundTrips] = [0, 0];
});
