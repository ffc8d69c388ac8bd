// The built server, in a process of its own so that its memory and time can be measured.
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';

const asked = once(process, 'message');
const { serve } = await import(pathToFileURL(`${process.argv[2]}/node/index.js`));
const server = await serve((await asked)[0]);
process.on('message', () => {
  const { user, system } = process.cpuUsage();
  process.send({ rss: process.memoryUsage.rss(), cpuMs: (user + system) / 1000 });
});
process.on('disconnect', server.close);
process.send(server.url);
