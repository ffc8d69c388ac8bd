import type { ClarityVersion } from '../../vm/epochs.js';
import { parseSource } from '../syntax.js';
import { inFile } from '../text-file.js';
import { readContractFile } from '../user-files.js';
import { References } from './references.js';

export interface ProjectContract {
  /** `ADDRESS.name` */
  readonly id: string;
  readonly path: string;
  /** With LF line endings and no byte-order mark, however the file was saved. */
  readonly source: string;
  readonly clarityVersion: ClarityVersion;
}

export interface ParsedContract {
  readonly contract: ProjectContract;
  readonly references: References;
}

export async function readContract(
  id: string,
  path: string,
  clarityVersion: ClarityVersion,
): Promise<ParsedContract> {
  const source = await readContractFile(path);
  try {
    const references = new References(id, parseSource(source, id));
    return { contract: { id, path, source, clarityVersion }, references };
  } catch (cause) {
    throw inFile(path, cause);
  }
}
