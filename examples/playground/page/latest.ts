/** Runs tasks of which only the latest matters, such as a build after each edit. */
export class Latest {
  private controller = new AbortController();

  /** `onFailure` is given the message of what a task throws, unless it was cancelled by then. */
  constructor(private readonly onFailure: (message: string) => void) {}

  /** Cancels the previous task, by aborting its signal, and begins this one after a pause. */
  start(task: (signal: AbortSignal) => Promise<void>, pauseMs = 0): void {
    this.cancel();
    const { signal } = this.controller;
    setTimeout(async () => {
      try {
        if (!signal.aborted) await task(signal);
      } catch (error) {
        if (!signal.aborted) this.onFailure((error as Error).message);
      }
    }, pauseMs);
  }

  cancel(): void {
    this.controller.abort();
    this.controller = new AbortController();
  }
}
