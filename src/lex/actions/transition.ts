// Works out what a series of `BEGIN`, `yy_push_state`, `yy_pop_state` and assignments comes to.
// `yy_push_state(A); BEGIN(B);` is one push of `B`, and `back = YY_START; BEGIN(C);` enters `C` and
// leaves in `back` the start condition in which the rule matched.

/** A start condition as code gives it: by its number, as `YY_START`, or in a variable. */
export type Condition = number | 'current' | { readonly variable: string };

export type Step =
  | { readonly type: 'begin' | 'push'; readonly target: Condition }
  | { readonly type: 'pop' }
  /** The value is absent if only running the code would tell it. */
  | { readonly type: 'assign'; readonly variable: string; readonly value?: Condition };

/**
 * The net effect of some steps. `pop`, `mode` and `push` apply in this order, as in a ModeChange.
 * `current` and variables stand for their values before the first step.
 */
export interface Transition {
  readonly pop?: true;
  readonly mode?: Condition;
  readonly push?: number | 'current';
  /** What variables hold afterwards. `undefined` is a value that is not known. */
  readonly assigned: ReadonlyMap<string, number | 'current' | undefined>;
}

/** Why some steps make no transition: one has an unknown target, or no one change does them all. */
export interface Failure<Blamed> {
  readonly fault: 'target' | 'combination';
  readonly step: Blamed;
}

/** `popped` is the condition that the first `yy_pop_state` returned to. */
type Value = Condition | 'popped' | undefined;

export function transitionOf<S extends Step>(steps: readonly S[]): Transition | Failure<S> {
  const variables = new Map<string, Value>();
  const pushed: Value[] = [];
  let current: Value = 'current';
  let pops = 0;
  let last: S | undefined;
  const valueOf = (condition: Condition | undefined): Value => {
    if (condition === 'current') return current;
    const isAssigned = typeof condition === 'object' && variables.has(condition.variable);
    return isAssigned ? variables.get(condition.variable) : condition;
  };

  for (const step of steps) {
    if (step.type === 'assign') {
      variables.set(step.variable, valueOf(step.value));
      continue;
    }
    last = step;
    if (step.type === 'pop') {
      if (pushed.length === 0) pops++;
      current = pushed.pop() ?? 'popped';
    } else {
      const target = valueOf(step.target);
      if (target === undefined) return { fault: 'target', step };
      if (step.type === 'push') pushed.push(current);
      current = target;
    }
  }

  const assigned = new Map(Array.from(variables, ([name, value]) => [name, ifKnown(value)]));
  if (!last) return { assigned };
  const [base, push] = pushed.length > 0 ? [pushed[0], ifKnown(current)] : [current, undefined];
  if (pushed.length > 0 && push === undefined) return { fault: 'target', step: last };
  if (pops > 1 || pushed.length > 1 || (pops > 0 && typeof base === 'object')) {
    return { fault: 'combination', step: last };
  }
  // Popping a condition and saving it again leaves the stack as it was.
  if (base === 'popped')
    return push === undefined ? { pop: true, assigned } : { mode: push, assigned };
  if (pops > 0) return { pop: true, mode: base, push, assigned };
  return { mode: base === 'current' ? undefined : base, push, assigned };
}

function ifKnown(value: Value): number | 'current' | undefined {
  return typeof value === 'object' || value === 'popped' ? undefined : value;
}
