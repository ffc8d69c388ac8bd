import type { Backend } from '../../api/backend.js';
import { SimulationError } from '../../api/errors.js';
import { parseExactly } from '../../api/exact-json.js';
import { CREATE_REQUEST, SUBMIT_REQUEST } from '../../api/request-schemas.js';
import type {
  CreateSimulationRequest,
  SimulationStepInput,
  SubmitSimulationStepsRequest,
} from '../../api/requests.js';
import type { Activity } from './activity.js';
import { checkReadCount, digestOf, requestFrom } from './bodies.js';
import type { ServerLimits } from './limits.js';
import type { Answer, History, Opening, Task } from './messages.js';
import { outdated, Refusal } from './refusal.js';

export interface Copy {
  /** The engine's own id for it. */
  readonly id: string;
  readonly skipTracing: boolean;
}

/** The sessions that this thread holds. The main thread keeps what it takes to build each again. */
export class SessionCopies {
  private readonly copies = new Map<number, Copy>();

  constructor(
    private readonly backend: Backend,
    private readonly limits: ServerLimits,
  ) {}

  get(key: number | undefined): Copy | undefined {
    return key === undefined ? undefined : this.copies.get(key);
  }

  drop(key: number): void {
    const copy = this.copies.get(key);
    this.copies.delete(key);
    if (copy) void this.backend.closeSession(copy.id);
  }

  private async open(key: number, request: CreateSimulationRequest): Promise<Opening> {
    // The protocol has no route for traces, and on a fork they cost requests.
    const id = await this.backend.createSession({ ...request, skip_tracing: true });
    this.copies.set(key, { id, skipTracing: request.skip_tracing ?? false });
    const tip = await this.backend.getSessionTip(id);
    return { request, block: tip.index_block_hash, digest: digestOf(JSON.stringify(tip)) };
  }

  async create(key: number, body: string): Promise<Answer> {
    return { body: '', opening: await this.open(key, requestFrom(body, CREATE_REQUEST)) };
  }

  /** The same steps on the same block give the same bytes. If they do not, the session is over. */
  async rebuild(key: number, { opening, submissions }: History, activity: Activity): Promise<void> {
    const expectSame = (isSame: boolean): void => {
      if (!isSame)
        throw outdated('the session had to be built again, and its results came out differently');
    };
    const { request, block, digest } = opening;
    // A tip that is opened by its hash lacks the Bitcoin blocks that came after it, so that comes second.
    if ((await this.open(key, request)).digest !== digest) {
      this.drop(key);
      const pinned = await this.open(key, {
        block_hash: block,
        skip_tracing: request.skip_tracing,
      });
      expectSame(pinned.digest === digest);
    }
    let replayed = 0;
    for (const submission of submissions) {
      const { steps } = parseExactly(submission.body) as SubmitSimulationStepsRequest;
      const reply = await this.runSteps(key, steps, Number.POSITIVE_INFINITY, () =>
        activity.begin(--replayed),
      );
      expectSame(digestOf(reply) === submission.digest);
    }
  }

  async submit(key: number, task: Task & { kind: 'submit' }, activity: Activity): Promise<Answer> {
    const { maxSteps, maxSessionBytes } = this.limits;
    const { steps } = requestFrom(task.body, SUBMIT_REQUEST);
    const total = task.stepsSoFar + steps.length;
    if (total > maxSteps)
      throw new Refusal(
        413,
        `a session may have at most ${maxSteps} steps, and these would make ${total}`,
      );
    checkReadCount(
      steps.map((step) => 'Reads' in step && step.Reads),
      this.limits,
    );
    const room = maxSessionBytes - task.bytesSoFar - task.body.length;
    const body = await this.runSteps(key, steps, room, (index) => activity.begin(index + 1));
    return { body, submission: { steps: steps.length, digest: digestOf(body) } };
  }

  /** If it throws, the copy is dropped, so that none of the steps has happened. */
  private async runSteps(
    key: number,
    steps: readonly SimulationStepInput[],
    room: number,
    begin: (index: number) => Promise<void>,
  ): Promise<string> {
    const { id } = this.copies.get(key) as Copy;
    const results: string[] = [];
    let used = 0;
    try {
      for (const step of steps) {
        if (used > room) break;
        await begin(results.length);
        const result = JSON.stringify(
          (await this.backend.submitSteps(id, { steps: [step] })).steps[0],
        );
        results.push(result);
        used += result.length;
      }
      if (used <= room) return `{"steps":[${results.join(',')}]}`;
      throw new Refusal(
        413,
        `a session's steps and results may take at most ${this.limits.maxSessionBytes} bytes`,
      );
    } catch (error) {
      this.drop(key);
      if (!(error instanceof SimulationError) || error.status !== 400) throw error;
      // The engine was given the step alone.
      throw new Refusal(400, error.body.replace(/^steps\[0\]/, `steps[${results.length}]`));
    }
  }
}
