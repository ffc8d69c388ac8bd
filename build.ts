// Builds `dist`: a file for each module, for bundlers and types, and `dist/bundle` for Node, which
// would spend longer loading those files and their dependencies than running a simulation.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const PUBLIC = {
  index: 'src/index.ts',
  engine: 'src/engine/index.ts',
  wallet: 'src/wallet/index.ts',
  node: 'src/node/index.ts',
  vitest: 'src/vitest/index.ts',
};
const PROGRAMS = { cli: 'src/cli/main.ts', worker: 'src/node/server/worker.ts' };
/** Shared with the user's own code, or not needed for a first receipt. */
const EXTERNAL = [
  '@stacks/*',
  'c32check',
  'vitest',
  'commander',
  'hono',
  '@hono/*',
  'smol-toml',
  'undici',
];

function licenceOf(folder: string): string {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file`);
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  return `${name} ${version}\n\n${readFileSync(`${folder}/${file}`, 'utf8').trim()}\n`;
}

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
  stdio: 'inherit',
});

// TypeScript does not let CommonJS code import the types of an ES module, so it gets a copy.
for (const file of readdirSync('dist', { recursive: true, encoding: 'utf8' }))
  if (file.endsWith('.d.ts')) cpSync(`dist/${file}`, `dist/cjs/${file}`);
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
for (const name of Object.keys(PUBLIC))
  writeFileSync(`dist/cjs/${name}.js`, `module.exports = require('../bundle/${name}.js');\n`);

const { metafile } = await build({
  entryPoints: { ...PUBLIC, ...PROGRAMS },
  outdir: 'dist/bundle',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: EXTERNAL,
  // Comments and spaces take a fifth of the time to load. Names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 160,
  metafile: true,
  logLevel: 'warning',
});
const packages = new Set(
  Object.keys(metafile.inputs).flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  ),
);
writeFileSync('dist/bundle/LICENSES.txt', [...packages].sort().map(licenceOf).join('\n---\n\n'));
