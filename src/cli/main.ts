#!/usr/bin/env node
import { useProxyOfEnvironment } from '../node/proxy.js';
import { runProgram } from './program.js';

// A reader that stops early, such as `head`, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

await useProxyOfEnvironment();
await runProgram(process.argv.slice(2));
