// The scalar instructions. Comparisons are signed: addresses stay below 2 GiB.

import {
  build,
  doWhile,
  expression,
  type Expression,
  type Int,
  local,
  type Long,
  type Scope,
  type Statement,
  type Type,
  type Value,
  type ValueType,
  type Variable,
} from './language.js';

type Instruction = (...operands: number[]) => number;

/** Makes a term of one of Binaryen's instructions. */
export function operator<Operands extends Value<ValueType>[], T extends Type>(
  type: T,
  pick: (module: Scope['module']) => Instruction,
): (...operands: Operands) => Expression<T> {
  return (...operands) =>
    expression(type, (scope) => pick(scope.module)(...operands.map((term) => build(term, scope))));
}

/** Folds constants, so that one emitter serves for both known and looked-up values. */
function binary(
  pick: (module: Scope['module']) => Instruction,
  fold: (left: number, right: number) => number | boolean,
): (left: Int, right: Int) => Int {
  const emit = operator<[Int, Int], 'i32'>('i32', pick);
  return (left, right) =>
    typeof left === 'number' && typeof right === 'number'
      ? Number(fold(left, right))
      : emit(left, right);
}

// prettier-ignore
export const
  add = binary((m) => m.i32.add, (a, b) => a + b),
  sub = binary((m) => m.i32.sub, (a, b) => a - b),
  mul = binary((m) => m.i32.mul, Math.imul),
  divide = binary((m) => m.i32.div_u, (a, b) => Math.floor(a / b)),
  and = binary((m) => m.i32.and, (a, b) => a & b),
  or = binary((m) => m.i32.or, (a, b) => a | b),
  xor = binary((m) => m.i32.xor, (a, b) => a ^ b),
  shl = binary((m) => m.i32.shl, (a, b) => a << b),
  shr = binary((m) => m.i32.shr_u, (a, b) => a >>> b),
  eq = binary((m) => m.i32.eq, (a, b) => a === b),
  ne = binary((m) => m.i32.ne, (a, b) => a !== b),
  lt = binary((m) => m.i32.lt_s, (a, b) => a < b),
  le = binary((m) => m.i32.le_s, (a, b) => a <= b),
  gt = binary((m) => m.i32.gt_s, (a, b) => a > b),
  ge = binary((m) => m.i32.ge_s, (a, b) => a >= b),
  belowUnsigned = binary((m) => m.i32.lt_u, (a, b) => a >>> 0 < b >>> 0);

export const trailingZeros = operator<[Int], 'i32'>('i32', (m) => m.i32.ctz);
export const leadingZeros = operator<[Int], 'i32'>('i32', (m) => m.i32.clz);
export const countOnes = operator<[Int], 'i32'>('i32', (m) => m.i32.popcnt);

/** Evaluates both values, and does not branch. */
export const select = operator<[condition: Int, then: Int, otherwise: Int], 'i32'>(
  'i32',
  (m) => (condition, then, otherwise) => m.select(condition, then, otherwise),
);

export const not = (value: Int): Int => eq(value, 0);
export const min = (left: Int, right: Int): Int => select(lt(left, right), left, right);
export const max = (left: Int, right: Int): Int => select(gt(left, right), left, right);

export function within(value: Int, first: number, last: number): Int {
  return first === last ? eq(value, first) : belowUnsigned(sub(value, first), last - first + 1);
}

export function increase(variable: Variable, amount: Int = 1): Statement {
  return variable.set(add(variable, amount));
}

export function decrease(variable: Variable, amount: Int = 1): Statement {
  return variable.set(sub(variable, amount));
}

/** Runs `body` for 0, `step`, twice `step` and so on below `end`, and at least once. */
export function countUp(end: Int, step: number, body: (index: Int) => Statement): Statement {
  const index = local();
  return [index.set(0), doWhile([body(index), increase(index, step)], lt(index, end))];
}

type Load = (offset: number, align: number, address: number) => number;
type Store = (offset: number, align: number, address: number, value: number) => number;

/** Makes a load from `address + offset`. Nothing is assumed to be aligned. */
export function loader<T extends ValueType>(
  type: T,
  pick: (module: Scope['module']) => Load,
): (address: Int, offset?: number) => Expression<T> {
  return (address, offset = 0) =>
    expression(type, (scope) => pick(scope.module)(offset, 1, build(address, scope)));
}

export function storer<T extends ValueType>(
  pick: (module: Scope['module']) => Store,
): (address: Int, offset: number, value: Value<T>) => Statement {
  return (address, offset, value) =>
    expression('none', (scope) =>
      pick(scope.module)(offset, 1, build(address, scope), build(value, scope)),
    );
}

export const loadByte = loader('i32', (m) => m.i32.load8_u);
export const loadShort = loader('i32', (m) => m.i32.load16_u);
export const loadWord = loader('i32', (m) => m.i32.load);
export const storeByte = storer<'i32'>((m) => m.i32.store8);
export const storeShort = storer<'i32'>((m) => m.i32.store16);
export const storeWord = storer<'i32'>((m) => m.i32.store);

/** Entry `index` of the table of words at `table`. */
export function lookUp(table: number, index: Int): Int {
  return loadWord(shl(index, 2), table);
}

/** A word of memory, as a variable. */
export function cell(address: Int, offset = 0): Variable {
  return { ...loadWord(address, offset), set: (value) => storeWord(address, offset, value) };
}

/** The words at some addresses, as variables of the same names. */
export function cells<Name extends string>(
  addresses: Readonly<Record<Name, number>>,
): Record<Name, Variable> {
  const entries = Object.entries<number>(addresses);
  return Object.fromEntries(entries.map(([name, address]) => [name, cell(0, address)])) as never;
}

/** A record of words: `struct('x', 'y').at(address).y` is a variable. */
export function struct<Field extends string>(
  ...fields: Field[]
): { size: number; at(address: Int): Record<Field, Variable> } {
  const at = (address: Int): Record<Field, Variable> =>
    Object.fromEntries(fields.map((field, index) => [field, cell(address, 4 * index)])) as never;
  return { size: 4 * fields.length, at };
}

type LongBinary = (left: Long, right: Long) => Long;
const longBinary = (pick: (module: Scope['module']) => Instruction): LongBinary =>
  operator<[Long, Long], 'i64'>('i64', pick);
const longCount =
  (pick: (module: Scope['module']) => Instruction): ((value: Long) => Int) =>
  (value) =>
    long.low(operator<[Long], 'i64'>('i64', pick)(value));

/** The instructions on 64 bits, which serve for hashes and for masks with a bit for each byte. */
export const long = {
  constant: (value: bigint): Long =>
    expression('i64', ({ module }) => module.i64.const(BigInt.asIntN(64, value))),
  load: loader('i64', (m) => m.i64.load),
  from: operator<[Int], 'i64'>('i64', (m) => m.i64.extend_u),
  low: operator<[Long], 'i32'>('i32', (m) => m.i32.wrap),
  add: longBinary((m) => m.i64.add),
  sub: longBinary((m) => m.i64.sub),
  mul: longBinary((m) => m.i64.mul),
  and: longBinary((m) => m.i64.and),
  or: longBinary((m) => m.i64.or),
  xor: longBinary((m) => m.i64.xor),
  andNot: (value: Long, removed: Long): Long =>
    long.and(value, long.xor(removed, long.constant(-1n))),
  shl: (value: Long, count: Int): Long => longBinary((m) => m.i64.shl)(value, long.from(count)),
  shr: (value: Long, count: Int): Long => longBinary((m) => m.i64.shr_u)(value, long.from(count)),
  ne: operator<[Long, Long], 'i32'>('i32', (m) => m.i64.ne),
  isSet: (value: Long): Int => long.ne(value, long.constant(0n)),
  countOnes: longCount((m) => m.i64.popcnt),
  leadingZeros: longCount((m) => m.i64.clz),
  trailingZeros: longCount((m) => m.i64.ctz),
  withoutLowest: (value: Long): Long => long.and(value, long.add(value, long.constant(-1n))),
  /** All the bits up to and including the lowest that is set. */
  throughLowest: (value: Long): Long => long.xor(value, long.add(value, long.constant(-1n))),
  /** All the bits up to and including the highest that is set; none for 0. */
  throughHighest: (value: Long): Long =>
    long.shr(long.mul(long.from(long.isSet(value)), long.constant(-1n)), long.leadingZeros(value)),
};
