// Lists every exported name of the built package, with its type, in api.txt. With --check it only compares.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const ENTRY_POINTS = {
  stacksim: '.',
  engine: 'engine',
  wallet: 'wallet',
  node: 'node',
  vitest: 'vitest',
};
const LIST = 'api.txt';

const folder = mkdtempSync(resolve('dist/api-'));
const entry = join(folder, 'all.d.ts');
const lines = Object.entries(ENTRY_POINTS).map(
  ([name, path]) => `import * as ${name} from '../${path}/index.js';\nexport { ${name} };`,
);
writeFileSync(entry, lines.join('\n'));
const config = ExtractorConfig.prepare({
  packageJsonFullPath: resolve('package.json'),
  configObjectFullPath: undefined,
  configObject: {
    projectFolder: resolve('.'),
    mainEntryPointFilePath: entry,
    newlineKind: 'lf',
    compiler: {
      overrideTsconfig: {
        compilerOptions: {
          module: 'NodeNext',
          lib: ['ES2022', 'DOM'],
          skipLibCheck: true,
          strict: true,
        },
        files: [entry],
      },
    },
    apiReport: {
      enabled: true,
      reportFileName: 'all',
      reportFolder: folder,
      reportTempFolder: folder,
      includeForgottenExports: true,
    },
  },
});
const { errorCount } = Extractor.invoke(config, {
  localBuild: true,
  messageCallback: (message) => {
    message.handled = message.logLevel !== 'error';
  },
});
if (errorCount > 0) throw new Error('the types could not be listed');

// The matchers are not exported, but they are as public as anything that is.
const matchers = /^declare module 'vitest'.*/ms.exec(
  readFileSync('dist/vitest/index.d.ts', 'utf8'),
)[0];
const report = /```ts\n(.*)```/s.exec(readFileSync(join(folder, 'all.api.md'), 'utf8'))[1];
const found = join(folder, LIST);
const list = `${report}${matchers}`.replace(/^\s*(\/\/|\/\*\*).*\n/gm, '').replace(/\n{2,}/g, '\n');
writeFileSync(process.argv.includes('--check') ? found : LIST, list.trimStart());
if (process.argv.includes('--check')) {
  process.exitCode =
    spawnSync('git', ['diff', '--no-index', LIST, found], { stdio: 'inherit' }).status ?? 1;
  if (process.exitCode)
    console.error('The public API has changed. If nothing breaks, run: npm run api');
}
rmSync(folder, { recursive: true });
