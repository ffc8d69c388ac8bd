export { type BootContractOptions, bootContracts } from './boot-contracts.js';
export type { ProjectContract } from './clarinet/contract.js';
export { type ClarinetProject, loadClarinetProject } from './clarinet/project.js';
export type { ServeOptions } from './server/options.js';
export { type SimulationServer, serve } from './server/serve.js';
