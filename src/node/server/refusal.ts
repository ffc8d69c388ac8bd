/** Becomes a reply with this status, and the message as its text. */
export class Refusal extends Error {
  override readonly name: string = 'Refusal';

  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function outdated(reason: string): Refusal {
  return new Refusal(410, `simulation_outdated: ${reason}. Start a new session`);
}
