/** A place in source text. Lines and columns count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/**
 * A fault in a Clarity program. `kind` is the node's name for it, so that it can be compared
 * with a node's receipt; the wording of `detail` is not consensus.
 */
export class ClarityError extends Error {
  override readonly name = 'ClarityError';
  /** The contract whose source `position` points into. */
  contract: string | undefined;

  constructor(
    readonly kind: string,
    readonly detail: string,
    public position?: Position,
  ) {
    super(`${kind}: ${detail}`);
  }

  /** The message, with the place where the fault began. */
  describe(): string {
    if (!this.position) return this.message;
    const file = this.contract ? `${this.contract}, ` : '';
    return `${this.message} (${file}line ${this.position.line}, column ${this.position.column})`;
  }
}

/** The simulator cannot know the answer. Never a receipt, and never caught by Clarity code. */
export class UnknowableError extends Error {
  override readonly name = 'UnknowableError';
}

export function fail(kind: string, detail: string, position?: Position): never {
  throw new ClarityError(kind, detail, position);
}

/** Gives an error the innermost position that it passes through. */
export function locate(error: unknown, position: Position, contract?: string): unknown {
  if (error instanceof ClarityError && !error.position) {
    error.position = position;
    error.contract = contract;
  }
  return error;
}

/** Runs `action`, and reports any Clarity fault in it under another kind. */
export function reportAs<T>(kind: string, action: () => T, context?: string): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof ClarityError)) throw error;
    return fail(kind, context ? `${context}: ${error.detail}` : error.detail, error.position);
  }
}

/** The result of `action`, or undefined if it meets a Clarity fault. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof ClarityError) return undefined;
    throw error;
  }
}

/** Shortens text that is quoted in a message. */
export function excerpt(text: string, limit = 120): string {
  return text.length > limit ? `${text.slice(0, limit)}...` : text;
}

export function noSuchContract(id: string): never {
  return fail('NoSuchContract', `${id} is not deployed`);
}

export function nameAlreadyUsed(name: string): never {
  return fail('NameAlreadyUsed', `the name ${name} is taken`);
}

export function uncheckedResponse(at: Position): never {
  return fail(
    'UncheckedIntermediaryResponses',
    'this response is dropped without being checked',
    at,
  );
}
