/** Runs a task once it has its turn. */
export type InTurn = <Result>(task: () => Promise<Result>) => Promise<Result>;

/** Lets at most `limit` tasks run at a time. The others wait, and start in the order they came. */
export function takeTurns(limit: number): InTurn {
  const waiting: (() => void)[] = [];
  let free = limit;
  return async (task) => {
    if (free > 0) free--;
    else await new Promise<void>((start) => waiting.push(start));
    try {
      return await task();
    } finally {
      const startNext = waiting.shift();
      if (startNext) startNext();
      else free++;
    }
  };
}
