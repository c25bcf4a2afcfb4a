import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { takeTurns } from '../../src/node/turns.js';

test('only so many tasks run at a time, and one that fails gives up its turn', async () => {
  const inTurn = takeTurns(2);
  let running = 0;
  const crowds: number[] = [];
  const task = async (name: string) => {
    crowds.push(++running);
    await setImmediate();
    running--;
    if (name === 'fails') throw new Error(name);
    return name;
  };
  const runAll = (...names: string[]) =>
    Promise.all(names.map((name) => inTurn(() => task(name)).catch(String)));

  expect(await runAll('fails', 'fails', 'a')).toEqual(['Error: fails', 'Error: fails', 'a']);
  expect(await runAll('b', 'c')).toEqual(['b', 'c']);
  expect(crowds).toEqual([1, 2, 2, 1, 2]);
});
