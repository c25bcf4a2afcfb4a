// What every emitter works from: the automaton, its plan, and the helpers that the layouts share.

import type { Automaton } from '../../plan/automaton.js';
import { memoised } from '../../plan/memoised.js';
import type { Plan } from '../../plan/plan.js';
import type { ScannerPlan } from '../../plan/scanner.js';
import { Tables } from '../tables/tables.js';
import { Actions } from './actions.js';
import { buildDecoder, type Decoder } from './decoder.js';
import { type Registers, registersOf } from './registers.js';
import { buildRows, type Rows } from './rows.js';

export interface Parts extends Automaton {
  readonly plan: Plan;
  readonly tables: Tables;
  readonly registers: Registers;
  readonly arrays: ScannerPlan['arrays'];
  readonly actions: Actions;
  readonly decoder: Decoder;
  readonly rows: Rows;
}

export function buildParts(automaton: Automaton, plan: Plan): Parts {
  const { dfa, view } = automaton;
  const tables = new Tables(plan.memory.tables);
  const registers = registersOf(plan.scanner);
  const actions = new Actions(automaton, plan, tables, registers);
  return {
    ...automaton,
    plan,
    tables,
    registers,
    arrays: plan.scanner.arrays,
    actions,
    decoder: buildDecoder(dfa.alphabet, view, tables, registers),
    rows: buildRows(dfa, view, tables, (accept) => actions.addressOf(accept)),
  };
}

/** For a function of the module that several emitters call: it is defined once for each key. */
export function oncePerModule<Key extends unknown[], Result>(
  define: (parts: Parts, ...key: Key) => Result,
): (parts: Parts, ...key: Key) => Result {
  const byModule = new WeakMap<Parts, (...key: Key) => Result>();
  return (parts, ...key) => {
    if (!byModule.has(parts))
      byModule.set(
        parts,
        memoised((...key: Key) => define(parts, ...key)),
      );
    return byModule.get(parts)!(...key);
  };
}
