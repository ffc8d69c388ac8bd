export type { ProjectContract } from './clarinet/contract.js';
export { type ClarinetProject, loadClarinetProject } from './clarinet/project.js';
