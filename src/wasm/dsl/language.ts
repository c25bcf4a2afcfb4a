// A small typed language for writing wasm, so that an emitter reads like the algorithm it emits:
// `when(lt(at, end), increase(at))` stands for `if (at < end) at++`. Its terms are recipes.
// Binaryen's nodes may stand in only one place, but a recipe can be used again and again, and needs
// no Binaryen until it is built. A plain number is an i32 constant.

import type binaryen from 'binaryen';

export type Binaryen = typeof binaryen;
export type ValueType = 'i32' | 'i64' | 'v128';
export type Type = ValueType | 'none';

/** The function being built. */
export interface Scope {
  readonly binaryen: Binaryen;
  readonly module: binaryen.Module;
  indexOf(local: Local<ValueType>): number;
  newLabel(): string;
  /** A local that is set to the value as the function begins, or if there are too many, the value. */
  hoist(key: unknown, value: Vector): Vector;
  /** Has the module include a function. */
  require(definition: Definition): void;
}

export interface Expression<T extends Type> {
  readonly type: T;
  build(scope: Scope): binaryen.ExpressionRef;
}

export type Int = Expression<'i32'> | number;
export type Long = Expression<'i64'>;
export type Vector = Expression<'v128'>;
export type Value<T extends ValueType> = T extends 'i32' ? Int : Expression<T>;

/** `false` and `undefined` are no statement, so `feature && statement` leaves one out. */
export type Statement = Expression<'none'> | readonly Statement[] | false | undefined;

export interface Variable<T extends ValueType = 'i32'> extends Expression<T> {
  set(value: Value<T>): Statement;
}

export type Local<T extends ValueType = 'i32'> = Variable<T>;

export interface Definition {
  readonly name: string;
  readonly parameters: readonly Local[];
  readonly result: Type;
  body(): Statement;
}

export function expression<T extends Type>(type: T, build: Expression<T>['build']): Expression<T> {
  return { type, build };
}

export function build(term: Statement | Value<ValueType>, scope: Scope): binaryen.ExpressionRef {
  if (typeof term === 'number') return scope.module.i32.const(term | 0);
  if (term && 'build' in term) return term.build(scope);
  const statements = term ? term.filter(Boolean) : [];
  return scope.module.block(
    null,
    statements.map((statement) => build(statement, scope)),
  );
}

/** A local belongs to whichever function uses it. */
export function localOf<T extends ValueType>(type: T): Local<T> {
  const self: Local<T> = {
    type,
    build: (scope) => scope.module.local.get(scope.indexOf(self), scope.binaryen[type]),
    set: (value) =>
      expression('none', (scope) =>
        scope.module.local.set(scope.indexOf(self), build(value, scope)),
      ),
  };
  return self;
}

/** A vector that never changes, and so may be computed once as the function begins. `key` names it. */
export function invariant(key: unknown, value: Vector): Vector {
  return expression(value.type, (scope) => scope.hoist(key, value).build(scope));
}

export function local(): Local {
  return localOf('i32');
}

/** As many locals as are taken from it: `const [a, b] = locals()`. */
export function* locals(): Generator<Local, never> {
  for (;;) yield local();
}

/** A constant condition chooses its branch at once. */
export function when(condition: Int, then: Statement, otherwise?: Statement): Statement {
  if (typeof condition === 'number') return condition ? then : otherwise;
  return expression('none', (scope) =>
    scope.module.if(
      build(condition, scope),
      build(then, scope),
      otherwise ? build(otherwise, scope) : undefined,
    ),
  );
}

function jump(label: string): Statement {
  return expression('none', ({ module }) => module.br(label));
}

export function block(body: (exit: Statement) => Statement): Statement {
  return expression('none', (scope) => {
    const label = scope.newLabel();
    return scope.module.block(label, [build(body(jump(label)), scope)]);
  });
}

function loopOnce(body: (again: Statement) => Statement): Statement {
  return expression('none', (scope) => {
    const label = scope.newLabel();
    return scope.module.loop(label, build(body(jump(label)), scope));
  });
}

/** Repeats until `exit`. */
export function loop(body: (exit: Statement, again: Statement) => Statement): Statement {
  return block((exit) => loopOnce((again) => [body(exit, again), again]));
}

export function doWhile(body: Statement, condition: Int): Statement {
  return loopOnce((again) => [body, when(condition, again)]);
}

export function repeatWhile(condition: Int, body: Statement): Statement {
  return when(condition, doWhile(body, condition));
}

/** Returns from the function. */
export function give(result?: Int): Statement {
  return expression('none', (scope) =>
    scope.module.return(result === undefined ? undefined : build(result, scope)),
  );
}

export interface Callable<T extends Type> {
  (...operands: Int[]): Expression<T>;
  readonly definition: Definition;
}

/** A function of as many i32 as `body` has parameters. It is emitted only if it is used. */
export function define<T extends 'i32' | 'none'>(
  name: string,
  result: T,
  body: (...parameters: Local[]) => Statement,
): Callable<T> {
  const parameters = Array.from({ length: body.length }, local);
  const definition: Definition = { name, parameters, result, body: () => body(...parameters) };
  const call = (...operands: Int[]): Expression<T> =>
    expression(result, (scope) => {
      scope.require(definition);
      const built = operands.map((operand) => build(operand, scope));
      return scope.module.call(name, built, scope.binaryen[result]);
    });
  return Object.assign(call, { definition });
}
