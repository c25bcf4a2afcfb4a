// Finds rules for which the lexer can read any amount of text past the token that it ends up with.
// With the rules `/` and `/\*[^*]*\*/`, an unclosed comment is read to the end, only to give "/".
//
// That takes a cycle of states that accept nothing, or any cycle in a lookahead or trailing context.
// Assertions may keep an input from going round a cycle, so each is tried out before it is reported.

import { unboundedStates } from '../../automata/cycles.js';
import { DEAD, type Dfa, type DfaState, NO_RULE, reachable } from '../../automata/dfa.js';
import { situationOf } from '../../grammar/conditions.js';
import type { Diagnostic } from '../../grammar/diagnostic.js';
import type { Origin } from '../../grammar/grammar.js';
import { dfaMatcher } from '../interpret/attempt.js';
import type { Effort } from '../interpret/effort.js';
import { samplesOf } from '../interpret/examples.js';
import { exampleIn, type Subject } from './subject.js';
import { aboutRule } from './wording.js';

/** A way to a state, as a list from its last step back. */
interface Path {
  readonly state: number;
  /** The symbols that the next character must be among, if an assertion has asked about it. */
  readonly promised?: readonly number[];
  readonly code?: number;
  readonly previous?: Path;
}

const LAPS_SHOWN = 3;

/** Notes each rule of `suspects` that backs up in `condition`, and takes it out of that set. */
export function* noteBackingUp(
  subject: Subject,
  condition: number,
  suspects: Set<Origin>,
  looping: ReadonlySet<number>,
  effort: Effort,
): Generator<Diagnostic> {
  const { grammar, nfa, dfa } = subject;
  for (const path of walk(dfa, { state: dfa.starts[condition] }, () => true, effort)) {
    if (!looping.has(path.state)) continue;
    const owners = new Set(dfa.kernels[path.state].map((id) => grammar.rules[nfa.owners[id]]));
    const rules = [...owners].filter((rule) => suspects.has(rule?.origin));
    const codes = rules.length > 0 && findOverrun(subject, condition, path, looping, effort);
    if (!codes) continue;
    for (const rule of rules.filter(({ origin }) => suspects.delete(origin))) {
      const problem = 'can read any amount of text and then have to back up over it';
      yield {
        severity: 'note',
        code: 'unbounded-backup',
        ...aboutRule(grammar, rule, problem, situationOf(grammar, condition)!.mode),
        ...exampleIn(subject, condition, { codes, offset: 0 }, effort),
        hint: 'Scanning stays linear, but such text is read again, and a stream must hold all of it. A rule for the unfinished form avoids that.',
      };
    }
  }
}

/** The states on or beyond a cycle that accepts nothing or lies in a probe. */
export function loopingStates({ states, probes }: Dfa): Set<number> {
  const inProbes = new Set(reachable(states, probes));
  const silenced = states.map((state, id): DfaState =>
    inProbes.has(id) && state.type === 'read' ? { ...state, accept: NO_RULE } : state,
  );
  return new Set(unboundedStates(silenced));
}

/** An input that follows `path`, goes round a cycle, and gets no longer token for doing so. */
function findOverrun(
  { dfa }: Subject,
  condition: number,
  path: Path,
  looping: ReadonlySet<number>,
  effort: Effort,
): number[] | undefined {
  let cycle: number[] | undefined;
  for (const lap of walk(dfa, { state: path.state }, (id) => looping.has(id), effort)) {
    if (lap.previous && lap.state === path.state) cycle ??= codesOf(lap);
    if (cycle) break;
  }
  if (!cycle) return undefined;

  const pumped = (laps: number, suffix: number[]): number[] => [
    ...codesOf(path),
    ...Array.from({ length: laps }, () => cycle).flat(),
    ...suffix,
  ];
  const overrun = (codes: number[]): number => {
    const { best, furthest } = dfaMatcher(dfa, codes, { effort })(condition, 0);
    return furthest - (best?.end ?? 1);
  };
  // A lookahead such as (?=a{9}) stops by itself, but within as many laps as it has states.
  const laps = LAPS_SHOWN + reachable(dfa.states, dfa.probes).length;
  const suffixes = [[], ...Array.from(samplesOf(dfa.alphabet).values(), (code) => [code])];
  const suffix = suffixes.find((it) => {
    const [few, some, many] = [LAPS_SHOWN, laps, 2 * laps].map((n) => overrun(pumped(n, it)));
    return few > 0 && many - some >= laps * cycle.length;
  });
  return suffix && pumped(LAPS_SHOWN, suffix);
}

/** A shortest path to each allowed state, probes included, and back to the first if there is one. */
function* walk(
  dfa: Dfa,
  first: Path,
  isAllowed: (state: number) => boolean,
  effort: Effort,
): Generator<Path> {
  const samples = samplesOf(dfa.alphabet);
  const everySymbol = [...samples.keys()];
  const seen = new Set([DEAD]);
  const queue = first.state === DEAD ? [] : [first];
  for (const previous of queue) {
    effort.spend();
    yield previous;
    const { promised } = previous;
    const goTo = (state: number, step: Partial<Path> = { promised }): void => {
      if (seen.has(state) || !isAllowed(state)) return;
      seen.add(state);
      queue.push({ state, previous, ...step });
    };
    const state = dfa.states[previous.state];
    const { next } = state;
    if (state.type === 'read') {
      for (const symbol of promised ?? everySymbol) {
        if (!seen.has(next[symbol])) goTo(next[symbol], { code: samples.get(symbol) });
      }
    } else if (state.type === 'ahead') {
      for (const target of new Set(next)) {
        goTo(target, { promised: everySymbol.filter((symbol) => next[symbol] === target) });
      }
    } else if ('probe' in state) {
      for (const target of [...next, dfa.probes[state.probe]]) goTo(target);
    } else {
      const last = codesOf(previous).at(-1);
      goTo(next[last === undefined ? dfa.alphabet.edge : dfa.alphabet.symbolOf(last)]);
    }
  }
}

function codesOf(last: Path): number[] {
  const codes: number[] = [];
  for (let path: Path | undefined = last; path; path = path.previous) {
    if (path.code !== undefined) codes.push(path.code);
  }
  return codes.reverse();
}
