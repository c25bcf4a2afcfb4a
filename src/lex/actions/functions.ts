// Sums up the functions that a Lex file defines, since an action may leave its work to one. With
// `void enter(int s) { yy_push_state(s); }`, the action `enter(STR);` pushes `STR`. With `void
// comment() { while (input() != '\n'); }`, the action `comment();` can't be compiled.

import type { ExpandedFunction } from './code.js';
import { aspectOf, isStep, readEffects, unknown } from './effects.js';
import type { Callee, Effect, Operation, Surroundings } from './effects.js';
import { makerOf, type Expression } from './expressions.js';
import { writesToArgument } from './library.js';
import { findOverwrites } from './overwrites.js';

/** One reading of one function. A name can have several, through `#if` or C++'s overloading. */
interface Version {
  readonly parameters: readonly string[];
  readonly tokens: Expression;
}

/** What names mean in a function, apart from those of other functions. */
type Scope = (name: string, version: Version) => Omit<Surroundings, 'callee' | 'writesTo'>;

/** The ways in which a function, or any that it calls, can bear on the scanner. */
type Influence = 'mode' | 'input' | 'assign' | 'overwrite';

export const CHANGES_MODE = 'is a function that can change the mode';
const READS_INPUT = 'is a function that can read input or give it back';

/** How deep calls are followed, and how many operations a function may come to. */
const DEEPEST_CALL = 32;
const MOST_OPERATIONS = 64;

export class Functions {
  private readonly versions = new Map<string, Version[]>();
  /** The effects of each version, with the calls in it not followed. */
  private readonly ownEffects = new Map<string, Effect[][]>();
  private readonly influential: Record<Influence, Set<string>> = {
    mode: new Set(),
    input: new Set(),
    assign: new Set(),
    overwrite: new Set(),
  };
  private readonly callees = new Map<string, Callee>();
  private readonly writers = new Map<string, boolean>();
  /** The functions that have too many macros to be read in full. */
  private readonly unread = new Set<string>();
  private depth = 0;

  constructor(
    functions: readonly ExpandedFunction[],
    private readonly scope: Scope,
    /** The file's variables that hold a start condition. */
    private readonly variables: ReadonlySet<string>,
  ) {
    for (const { name, parameters, body } of functions) {
      if (body.excess) this.unread.add(name);
      if (body.excess?.of === 'text') this.influential.mode.add(name);
      if (!this.versions.has(name)) this.versions.set(name, []);
      for (const { tokens } of body.readings) this.versions.get(name)!.push({ parameters, tokens });
    }
    for (const name of this.versions.keys()) {
      const unfollowed = (other: string): Callee | undefined =>
        this.versions.has(other) ? { parameters: [], operations: [{ type: 'call' }] } : undefined;
      this.ownEffects.set(name, this.read(name, unfollowed));
    }
    this.findInfluences();
  }

  /** Whether this is a function `make_X` that gives no token but `X`. */
  isMaker(name: string): boolean {
    const returns =
      this.ownEffects
        .get(name)
        ?.flat()
        .filter((it) => aspectOf(it) === 'token') ?? [];
    const fitsName = (it: Effect): boolean => it.type === 'return' && makerOf(it.value) === name;
    return returns.length > 0 && returns.every(fitsName);
  }

  readonly callee = (name: string): Callee | undefined => {
    if (!this.versions.has(name)) return undefined;
    if (!this.callees.has(name)) {
      // A recursive call finds the assumption, and so does a call that lies too deep.
      this.callees.set(name, this.assume(name));
      const followed = this.deeper(() => this.follow(name));
      if (followed) this.callees.set(name, followed);
    }
    return this.callees.get(name);
  };

  readonly writesTo = (name: string, position: number): boolean => {
    const versions = this.versions.get(name);
    if (!versions) return writesToArgument(name, position);
    const key = `${name} ${position}`;
    if (!this.writers.has(key)) {
      this.writers.set(key, true);
      const writesTo = (other: string, at: number): boolean =>
        `${other} ${at}` !== key && this.writesTo(other, at);
      const writes = ({ tokens, parameters }: Version): boolean =>
        findOverwrites(tokens, parameters[position], writesTo).size > 0;
      this.writers.set(key, this.deeper(() => versions.some(writes)) ?? true);
    }
    return this.writers.get(key)!;
  };

  private read(name: string, callee: Surroundings['callee']): Effect[][] {
    return this.versions.get(name)!.map((version) =>
      readEffects(version.tokens, {
        ...this.scope(name, version),
        callee,
        writesTo: this.writesTo,
      }),
    );
  }

  private deeper<T>(work: () => T): T | undefined {
    if (this.depth === DEEPEST_CALL) return undefined;
    this.depth++;
    const result = work();
    this.depth--;
    return result;
  }

  private findInfluences(): void {
    const callers = new Map<string, Set<string>>();
    for (const [name, versions] of this.ownEffects) {
      for (const effect of versions.flat()) {
        const influence = aspectOf(effect) ?? effect.type;
        const isLocal = effect.type === 'assign' && !this.variables.has(effect.variable);
        if (influence in this.influential && !isLocal)
          this.influential[influence as Influence].add(name);
        if (aspectOf(effect) || (effect.type === 'call' && effect.isMember)) continue;
        callers.set(effect.word, (callers.get(effect.word) ?? new Set()).add(name));
      }
    }
    for (const names of Object.values(this.influential)) {
      // The set grows during the loop, until it has all that call its members, however indirectly.
      for (const name of names) for (const caller of callers.get(name) ?? []) names.add(caller);
    }
  }

  /** The worst that a function may do, as far as the influences tell. */
  private assume(name: string): Callee {
    const { mode, input, assign } = this.influential;
    const operations = this.sideEffectsOf(name, !mode.has(name) && !input.has(name));
    if (mode.has(name)) operations.push(unknown('mode', CHANGES_MODE));
    else if (input.has(name)) operations.push(unknown('input', READS_INPUT));
    for (const variable of assign.has(name) ? this.variables : []) {
      operations.push({ type: 'assign', variable });
    }
    return { parameters: [], operations };
  }

  /** The steps that a function takes, if they are the same at every call and it reads no input. */
  private follow(name: string): Callee | undefined {
    const { mode, input, assign } = this.influential;
    if (input.has(name) || this.unread.has(name) || !(mode.has(name) || assign.has(name)))
      return undefined;
    const all = this.read(name, this.callee);
    if (all.flat().some((effect) => effect.type === 'unknown' && effect.about === 'mode'))
      return undefined;
    const callsOthers = all.flat().some(({ type }) => type === 'call' || type === 'print');
    const callees = this.versions.get(name)!.map((version, index): Callee => {
      const { conditionVariable } = this.scope(name, version);
      const steps = all[index].filter(isStep);
      return {
        parameters: version.parameters.map((parameter) => conditionVariable(parameter)!),
        operations: [
          // The steps take the place of the call, so their own places are no difference.
          ...steps.map((step) => ({ ...step, inFunction: true, offset: 0, macro: undefined })),
          ...this.sideEffectsOf(name, callsOthers),
        ],
      };
    });
    const agree = new Set(callees.map((callee) => JSON.stringify(callee))).size === 1;
    return agree && callees[0].operations.length <= MOST_OPERATIONS ? callees[0] : undefined;
  }

  /** Whether a function fails or writes to the text. With `isCall`, it is also listed as not run. */
  private sideEffectsOf(name: string, isCall: boolean): Operation[] {
    const operations: Operation[] = [];
    const fails = (effects: Effect[]): boolean =>
      effects.some((effect) => effect.type === 'failure' && !effect.succeeds);
    if (this.ownEffects.get(name)!.every(fails)) operations.push({ type: 'failure', fatal: false });
    else if (isCall) operations.push({ type: 'call' });
    if (this.influential.overwrite.has(name)) operations.push({ type: 'overwrite', of: 'yytext' });
    return operations;
  }
}
