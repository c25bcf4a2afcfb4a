// Sums up the functions that a Lex file defines, since an action may leave its work to one. With
// `void comment() { while (input() != '\n'); }`, the action `comment();` reads input too.

import type { Expansion } from '../c/macros.js';
import { matterOf, readEffects, unknown } from './effects.js';
import type { Deed, Effect, Surroundings } from './effects.js';
import { makerOf } from './expressions.js';

export interface ExpandedFunction {
  readonly name: string;
  readonly body: Expansion;
}

export interface Functions {
  /** For each function that matters to the scanner, what a call of it does. */
  readonly deeds: ReadonlyMap<string, Deed>;
  /** The functions `make_X` that give no token but `X`. */
  readonly makers: ReadonlySet<string>;
}

const STEERING = {
  mode: unknown('mode', 'is a function that can change the mode'),
  input: unknown('input', 'is a function that can read input or give it back'),
};

export function sumUpFunctions(
  functions: readonly ExpandedFunction[],
  surroundings: Surroundings,
): Functions {
  /** The effects of each reading of each function of a name, since C++ allows several. */
  const versions = new Map<string, Effect[][]>();
  const callers = new Map<string, Set<string>>();
  const steering = { mode: new Set<string>(), input: new Set<string>() };

  for (const { name, body } of functions) {
    if (body.excess?.of === 'text') steering.mode.add(name);
    if (!versions.has(name)) versions.set(name, []);
    for (const { tokens } of body.readings) {
      const effects = readEffects(tokens, surroundings);
      versions.get(name)!.push(effects);
      for (const effect of effects) {
        const about = matterOf(effect);
        if (about === 'mode' || about === 'input') steering[about].add(name);
        if (about || (effect.type === 'call' && effect.isMember)) continue;
        callers.set(effect.word, (callers.get(effect.word) ?? new Set()).add(name));
      }
    }
  }

  const deeds = new Map<string, Deed>();
  const makers = new Set<string>();
  for (const [name, all] of versions) {
    if (all.every((effects) => effects.some((it) => it.type === 'failure' && !it.succeeds))) {
      deeds.set(name, { type: 'failure', fatal: false });
    }
    const returns = all.flat().filter((effect) => matterOf(effect) === 'token');
    const fitsName = (it: Effect): boolean => it.type === 'return' && makerOf(it.value) === name;
    if (returns.length > 0 && returns.every(fitsName)) makers.add(name);
  }
  for (const about of ['input', 'mode'] as const) {
    // The set grows during the loop, until it has all that call its members, however indirectly.
    for (const name of steering[about]) {
      deeds.set(name, STEERING[about]);
      for (const caller of callers.get(name) ?? []) steering[about].add(caller);
    }
  }
  return { deeds, makers };
}
