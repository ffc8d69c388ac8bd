export const EXIT = {
  /** Every step did what was expected of it, or the previewed transaction would succeed. */
  passed: 0,
  failed: 1,
  /** There is no answer: the input is at fault, or a node is. */
  error: 2,
} as const;
