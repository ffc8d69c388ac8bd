export { embedded } from './embedded.js';
export { ForkError } from './fork/error.js';
export type { ForkProgress } from './fork/options.js';
export type { EmbeddedOptions, InstalledContract } from './options.js';
