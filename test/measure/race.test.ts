import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { firstDifference, race, timerOf } from '../../src/measure/race.js';

const batch = (...tokens) => ({
  length: tokens.length,
  kinds: Uint16Array.from(tokens, ([kind]) => kind),
  starts: Uint32Array.from(tokens, ([, start]) => start),
  ends: Uint32Array.from(tokens, ([, , end]) => end),
});

describe('firstDifference', () => {
  const [first, second] = [
    [1, 0, 2],
    [2, 3, 5],
  ];
  const expected = [batch(first, second)];

  it('does not mind where batches are cut', () => {
    const cut = [batch(), batch(first), batch(), batch(), batch(second), batch()];
    expect(firstDifference(expected, cut)).toBeUndefined();
    expect(firstDifference([], [batch()])).toBeUndefined();
  });

  it.each([
    [[9, 3, 5], 'kind 9 from 3 to 5'],
    [[2, 4, 5], 'kind 2 from 4 to 5'],
    [[2, 3, 6], 'kind 2 from 3 to 6'],
  ])('finds the wrong token %j', (wrong, described) => {
    expect(firstDifference(expected, [batch(first, wrong)])).toBe(
      `token 2 is ${described}, not kind 2 from 3 to 5`,
    );
  });

  it('finds a token too few or too many', () => {
    expect(firstDifference(expected, [batch(first)])).toMatch(/^token 2 is the end of the input/);
    expect(firstDifference([batch(first)], expected)).toMatch(/not the end of the input$/);
  });
});

it('races timers in turn, and keeps the fastest time of each', async () => {
  const turns = [];
  const timer = (name, times) => (milliseconds) => {
    turns.push(name + milliseconds);
    return times.shift();
  };
  const timers = [timer('a', [9, 4, 5]), timer('b', [8, 7, 6])];
  expect(await race(timers, { warmUp: 50, rounds: 2, turn: 10 })).toEqual([4, 6]);
  expect(turns).toEqual(['a50', 'b50', 'a10', 'b10', 'a10', 'b10']);
});

it.each([
  [[1 / 64], 1 / 64],
  [[5, 3, 4], 3],
])('times passes of %j ms by a clock that ticks 16 times a millisecond', (passes, fastest) => {
  let [time, count] = [0, 0];
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => Math.floor(time * 16) / 16);
  onTestFinished(() => clock.mockRestore());
  const timer = timerOf(() => (time += passes[count++ % passes.length]));
  expect(timer(20)).toBe(fastest);
});
