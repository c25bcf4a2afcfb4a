// The registers that every module has (see plan/scanner.ts), as variables for the emitters.
// `registers.slot.set(0)` is one store.

import type { ScannerPlan } from '../../plan/scanner.js';
import type { Int, Variable } from '../dsl/language.js';
import { and, cells } from '../dsl/operators.js';

export type Registers = Record<keyof ScannerPlan['registers'], Variable> & {
  /** Whether this call was given a flag. */
  has(flag: number): Int;
};

export function registersOf(plan: ScannerPlan): Registers {
  const registers = cells(plan.registers);
  return { ...registers, has: (flag) => and(registers.flags, flag) };
}
