import { bytesToHex, randomBytes } from '@noble/hashes/utils.js';
import { hashHex } from '../platform.js';

// The format is described in docs/forking.md. Another format must take another folder.
const FORMAT = 1;
const TIPS_KEPT = 8;

/** A reply's text, or null if the node said that it has no such thing. */
export type Stored = string | null;

interface Platform {
  readonly fs: typeof import('node:fs');
  readonly path: typeof import('node:path');
}

function platform(): Platform | undefined {
  const fs = globalThis.process?.getBuiltinModule?.('node:fs');
  return fs && { fs, path: process.getBuiltinModule('node:path') };
}

const digest = (text: string): string => hashHex('sha256', text);

const checksum = (request: string, reply: Stored): string =>
  digest(JSON.stringify([request, reply]));

/** One block's replies, a file each. It is synchronous, so that a cached run never has to guess. */
export class DiskCache {
  private hasWarned = false;

  private constructor(
    private readonly node: Platform,
    private readonly folder: string,
  ) {}

  /** Undefined outside Node. Tips come and go, so only the last few are kept. */
  static open(root: string, url: string, block: string, isTip: boolean): DiskCache | undefined {
    const node = platform();
    if (!node) return undefined;
    const source = `${new URL(url).hostname.replace(/[^\w.-]/g, '_')}-${digest(url).slice(0, 8)}`;
    const parent = node.path.resolve(root, `v${FORMAT}`, source, isTip ? 'tips' : 'pinned');
    const cache = new DiskCache(node, node.path.join(parent, block));
    if (isTip) cache.attempt(() => cache.dropOldTips(parent));
    return cache;
  }

  private dropOldTips(parent: string): void {
    const { fs, path } = this.node;
    fs.mkdirSync(parent, { recursive: true });
    fs.writeFileSync(path.join(parent, '.gitignore'), '*\n');
    const older = fs
      .readdirSync(parent)
      .filter((name) => /^\d+-[0-9a-f]{64}$/.test(name) && name !== path.basename(this.folder))
      .sort((a, b) => Number.parseInt(b, 10) - Number.parseInt(a, 10));
    for (const name of older.slice(TIPS_KEPT - 1))
      fs.rmSync(path.join(parent, name), { recursive: true, force: true });
  }

  private fileOf(request: string): string {
    return this.node.path.join(this.folder, `${digest(request).slice(0, 32)}.json`);
  }

  /** Undefined if the entry is missing or damaged. */
  get(request: string): Stored | undefined {
    try {
      const text = this.node.fs.readFileSync(this.fileOf(request), 'utf8');
      const { format, reply, sha256: sum } = JSON.parse(text.replace(/^\uFEFF/, ''));
      return format === FORMAT && sum === checksum(request, reply) ? reply : undefined;
    } catch {
      return undefined;
    }
  }

  /** The file appears whole or not at all, whoever else is writing it. */
  set(request: string, reply: Stored): void {
    const { fs } = this.node;
    const file = this.fileOf(request);
    const draft = `${file}.${bytesToHex(randomBytes(6))}.tmp`;
    const entry = { format: FORMAT, request, reply, sha256: checksum(request, reply) };
    this.attempt(() => {
      fs.mkdirSync(this.folder, { recursive: true });
      try {
        fs.writeFileSync(draft, `${JSON.stringify(entry)}\n`);
        fs.renameSync(draft, file);
      } finally {
        fs.rmSync(draft, { force: true });
      }
    });
  }

  /** A cache that cannot be written makes a run slower, and must not make it fail. */
  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!this.hasWarned) process.emitWarning(`stacksim cannot write its fork cache: ${error}`);
      this.hasWarned = true;
    }
  }
}
