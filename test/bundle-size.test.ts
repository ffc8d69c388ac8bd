import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

const LIBRARY = "export * from '@stacks/transactions';";
const PREVIEWS = `${LIBRARY} export * from './src/wallet/index.ts'; export { remote } from './src/api/remote.ts';`;
const ENGINE = `${PREVIEWS} export { embedded } from './src/engine/index.ts';`;

/** Minified for a browser, where a Node built-in fails the build, and gzipped. A KB is 1,024 bytes. */
async function bundle(contents) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    write: false,
    metafile: true,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  return {
    kilobytes: gzipSync(outputFiles[0].contents, { level: 9 }).length / 1024,
    files: Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0),
  };
}

const [library, previews, engine] = await Promise.all([LIBRARY, PREVIEWS, ENGINE].map(bundle));
const added = {
  previews: previews.kilobytes - library.kilobytes,
  engine: engine.kilobytes - previews.kilobytes,
};
const hasEngine = ({ files }) => files.some((file) => /^src\/(vm|engine)\//.test(file));

test('remote-only previews leave the engine out', () => {
  expect([previews, engine].map(hasEngine)).toEqual([false, true]);
});

test(`they add at most 25 KB to @stacks/transactions: ${added.previews.toFixed(1)}`, () => {
  expect(added.previews).toBeLessThanOrEqual(25);
});

test(`the engine adds at most 120 KB more: ${added.engine.toFixed(1)}`, () => {
  expect(added.engine).toBeLessThanOrEqual(120);
});
