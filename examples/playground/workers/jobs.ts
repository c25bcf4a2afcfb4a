// Calls of functions that run in a worker, so that the page stays free. A worker offers some jobs,
// each a function of one argument, and the page asks for them through a JobQueue.

type Jobs = Record<string, (argument: never) => unknown>;
type Reply = { result: unknown } | { error: string };

/**
 * How long a job whose result is no longer wanted may go on. Only ending the worker can stop it,
 * and a new worker has to load its library again, which takes about this long for Binaryen.
 */
const GRACE_MS = 2000;

/** A job that takes this long is given up, even if its result is still wanted. */
const TIME_LIMIT_SECONDS = 120;

/** The worker's side. Its first reply says that `library`, which the jobs need, has loaded. */
export function offerJobs(jobs: Jobs, library?: Promise<unknown>): void {
  const reply = async (work: () => unknown): Promise<void> => {
    try {
      postMessage({ result: await work() } satisfies Reply);
    } catch (error) {
      postMessage({ error: error instanceof Error ? error.message : String(error) });
    }
  };
  onmessage = ({ data: { name, argument } }) => reply(() => jobs[name](argument as never));
  void reply(async () => void (await library));
}

/** The page's side. Jobs run one at a time. After a failure, the next job gets a new worker. */
export class JobQueue<Offered extends Jobs> {
  private worker?: Worker;
  private last: Promise<unknown> = Promise.resolve();

  /** `title` is the subject of a sentence about the worker, such as "The compiler". */
  constructor(
    private readonly title: string,
    private readonly createWorker: () => Worker,
  ) {}

  /** Rejects if `signal` aborts first, so that a caller never gets an outdated result. */
  async run<Name extends keyof Offered>(
    name: Name,
    argument: Parameters<Offered[Name]>[0],
    signal: AbortSignal,
  ): Promise<Awaited<ReturnType<Offered[Name]>>> {
    const job = this.last.then(() => this.perform({ name, argument }, signal));
    this.last = job.catch(() => {});
    const result = await job;
    signal.throwIfAborted();
    return result as Awaited<ReturnType<Offered[Name]>>;
  }

  private async perform(request: object, signal: AbortSignal): Promise<unknown> {
    signal.throwIfAborted();
    if (!this.worker) {
      this.worker = this.createWorker();
      await this.nextReply().catch((cause) => {
        throw new Error(`${this.title} could not be loaded.`, { cause });
      });
      signal.throwIfAborted();
    }
    this.worker.postMessage(request);
    return this.nextReply(signal);
  }

  /** Without a signal, this waits for the worker to load, however slow the network is. */
  private async nextReply(signal?: AbortSignal): Promise<unknown> {
    const worker = this.worker!;
    const reply = await new Promise<Reply>((resolve) => {
      const fail = (what: string): void => resolve({ error: `${this.title} ${what}.` });
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = () => fail('has stopped');
      if (!signal) return;
      signal.addEventListener('abort', () => setTimeout(fail, GRACE_MS, 'was cancelled'));
      setTimeout(fail, 1000 * TIME_LIMIT_SECONDS, `took over ${TIME_LIMIT_SECONDS} seconds`);
    });
    if ('result' in reply) return reply.result;
    worker.terminate();
    this.worker = undefined;
    throw new Error(reply.error);
  }
}
