const MEBIBYTE = 1024 * 1024;

export const DEFAULT_PORT = 3940;

export interface ServerLimits {
  /** The size of one request. 8 MiB by default. */
  maxBodyBytes: number;
  /** Steps in one session. 5,000 by default. */
  maxSteps: number;
  /** Reads in one request. 10,000 by default. */
  maxReads: number;
  /** One session's steps and results, as JSON, and any one reply. 32 MiB by default. */
  maxSessionBytes: number;
  /** The steps of all sessions, as JSON. 512 MiB by default. */
  maxStoredBytes: number;
  /** Open sessions. 1,000 by default. */
  maxSessions: number;
  /** Requests under way. 1,000 by default. */
  maxRequests: number;
  /** How long an unused session is kept. 15 minutes by default. */
  idleTimeoutMs: number;
  /** Computing time for one step, or one request of another kind. 10 seconds by default. */
  stepTimeoutMs: number;
}

export const DEFAULT_LIMITS: Readonly<ServerLimits> = {
  maxBodyBytes: 8 * MEBIBYTE,
  maxSteps: 5000,
  maxReads: 10_000,
  maxSessionBytes: 32 * MEBIBYTE,
  maxStoredBytes: 512 * MEBIBYTE,
  maxSessions: 1000,
  maxRequests: 1000,
  idleTimeoutMs: 15 * 60_000,
  stepTimeoutMs: 10_000,
};
