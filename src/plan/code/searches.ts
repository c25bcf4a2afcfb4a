// The blocks that find a closer, or the end of a fallback. Both skip the bytes that their filter
// passes (see ../searches.ts), and try the place where that stops.
//
// A closer is tried by a probe. A fallback ends where the next match begins, so the next attempt can
// serve as its test: the fallback's token is written on speculation, and taken back if that attempt
// finds no match or is left to the general run. So no text is read twice, and the rules that end a
// fallback pay nothing for it.

import { MAX_WIDTH } from '../../automata/bytes.js';
import { DEAD, isLast } from '../../automata/dfa.js';
import { actionKey, takesMatch } from '../../grammar/action.js';
import { ASCII, contains, subtract } from '../../pattern/code-set.js';
import type { Automaton } from '../automaton.js';
import { BYTES } from '../loops.js';
import { memoised } from '../memoised.js';
import {
  type FallbackSearch,
  type Search,
  type SearchesPlan,
  skippedBySearch,
} from '../searches.js';
import {
  ADVANCE,
  type Block,
  type BlockId,
  LOAD,
  MAX_SHORT_DELIMITER,
  type Step,
} from './blocks.js';
import { choice } from './branching.js';
import { unlessFar } from './endings.js';
import { BlockGraph } from './graph.js';
import { Probes } from './probes.js';
import { pairBeginningMatch } from './skips.js';

/** The level of a closer's probes. */
const PROBE = 1;

export class Searches {
  private readonly firstAlike = new Map<string, FallbackSearch>();

  /** `matched` is the block that follows a match, and `restart` the one that begins an attempt. */
  constructor(
    private readonly automaton: Automaton,
    private readonly plan: SearchesPlan,
    private readonly graph: BlockGraph,
    private readonly probes: Probes,
    private readonly matched: BlockId,
    private readonly restart: BlockId,
  ) {}

  /** Runs on from the end of a rule's opener through its closer, and takes the token. */
  readonly closer = memoised((rule: number): BlockId => {
    const { graph, probes } = this;
    const { grammar, dfa } = this.automaton;
    const until = grammar.rules[rule].action.until!;
    const search = this.plan.closers[until];
    const inProbe = graph.atLevel(PROBE);
    const take = graph.run([{ type: 'act', rule }], this.matched);
    const found = inProbe.run([{ type: 'end probe' }], take);
    if (!search.group) {
      const tryHere = (failed: BlockId): BlockId =>
        probes.longest(PROBE, search.first, { matched: found, failed });
      return this.loop(search, tryHere).here;
    }

    const { characters, folding } = grammar.closers[until].group!;
    if (folding && subtract(characters, ASCII).length > 0) return graph.leave('delimiter', rule);
    const { toStart, toEnd, tail } = search.group;
    const ignoresCase = folding !== undefined;
    const tryHere = (failed: BlockId): BlockId => {
      const afterGroup = probes.onward(PROBE, tail, { matched: found, failed });
      const compare = inProbe.add({
        branches: [{ test: { type: 'no delimiter', ignoresCase }, target: failed }],
        next: inProbe.run([{ type: 'advance', over: 'delimiter' }], afterGroup),
      });
      // What the part before the group has matched is read in vain if the rest does not follow.
      const nearby = unlessFar(inProbe, 'beginning', 'no match', compare);
      const matched = inProbe.beforeStop(nearby, MAX_SHORT_DELIMITER);
      return probes.longest(PROBE, search.first, { matched, failed });
    };
    // A closer that begins with its group has no filter, but can skip to the group's first byte.
    const beginsWithGroup = search.first !== DEAD && isLast(dfa.states[search.first]);
    const skip: Step | undefined = beginsWithGroup
      ? { type: 'skip to delimiter', ignoresCase }
      : undefined;
    const searching = graph.unless(
      { type: 'unusual delimiter' },
      'delimiter',
      this.loop(search, tryHere, skip).here,
    );
    const failed = graph.leave('delimiter', rule);
    const noting = (edge: 'start' | 'end', first: number, next: BlockId): BlockId => {
      const matched = inProbe.run([{ type: 'note delimiter', edge }], next);
      const probe = probes.onward(PROBE, first, { matched, failed });
      return inProbe.run([{ type: 'back up', to: 'attempt' }], probe);
    };
    return noting('start', toStart, noting('end', toEnd, searching));
  });

  /** Follows an attempt that found no match. `error` is for the conditions that have no fallback. */
  unmatched(error: BlockId): BlockId {
    const { graph } = this;
    const { fallbacks } = this.plan;
    if (!fallbacks.some((search) => search)) return error;
    const fromNextPlace = (search: FallbackSearch): BlockId =>
      graph.run([{ type: 'depend on mode' }], this.fallback(this.withoutMode(search)));
    const toAttempt: Step = { type: 'back up', to: 'attempt' };
    const begin = fallbacks.map((search) =>
      search
        ? graph.run([toAttempt], fromNextPlace(search))
        : graph.run([{ type: 'depend on mode' }], error),
    );
    const first = choice(graph, 'condition', begin);
    const goOn = fallbacks.map((search) =>
      search && this.speculates(search) ? fromNextPlace(search) : undefined,
    );
    if (!goOn.some((block) => block !== undefined)) return graph.beforeStop(first);
    const takeBack = graph.run(
      [toAttempt, { type: 'take back' }],
      choice(graph, 'condition', goOn),
    );
    return graph.beforeStop(
      graph.add({ branches: [{ test: { type: 'speculating' }, target: takeBack }], next: first }),
    );
  }

  /** If a fallback changes the mode, the attempt after it is not the one that has to end it. */
  private speculates({ fallback }: FallbackSearch): boolean {
    const { action } = this.automaton.grammar.fallbacks[fallback];
    return !action.change && takesMatch(action);
  }

  /** The first search that takes the same code, which for a speculation may be another mode's. */
  private withoutMode(search: FallbackSearch): FallbackSearch {
    const keyOf = ({ fallback, passed, side, first }: FallbackSearch): string => {
      const { action } = this.automaton.grammar.fallbacks[fallback];
      return JSON.stringify([
        actionKey(action),
        passed,
        side,
        pairBeginningMatch(this.automaton, first),
      ]);
    };
    if (!this.speculates(search)) return search;
    const key = keyOf(search);
    if (!this.firstAlike.has(key)) this.firstAlike.set(key, search);
    return this.firstAlike.get(key)!;
  }

  /** Finds the end of a fallback, starting one character after the address. */
  private readonly fallback = memoised((search: FallbackSearch): BlockId => {
    const { graph } = this;
    const { fallback, first } = search;
    const act: Step = { type: 'act on fallback', fallback };
    if (!takesMatch(this.automaton.grammar.fallbacks[fallback].action))
      return graph.leave('action');
    const tryHere = (failed: BlockId): BlockId => {
      if (this.speculates(search))
        return graph.beforeStop(graph.run([{ type: 'speculate' }, act], this.restart));
      return this.probes.any(PROBE, first, { matched: graph.run([act], this.matched), failed });
    };
    return this.loop(search, tryHere).later;
  });

  /**
   * Tries one place after another, from the address (`here`) or from the character after it (`later`).
   * `tryHere` gives the block that tries a place, and goes to `failed` if that is not the one.
   */
  private loop(
    search: Search,
    tryHere: (failed: BlockId) => BlockId,
    ownSkip?: Step,
  ): { here: BlockId; later: BlockId } {
    const { graph } = this;
    const { side } = search;
    const bytes = skippedBySearch(search);
    const skip = (offset: number): Step[] => {
      if (ownSkip) return [ownSkip];
      if (bytes.length === 0) return [];
      const pair = side === 'ahead' ? pairBeginningMatch(this.automaton, search.first) : undefined;
      return [
        { type: 'skip', bytes, offset, first: pair ? { by: 'pair', pair } : { by: 'vector' } },
      ];
    };
    const later = graph.lazy((): Block => {
      if (side === 'behind') return { steps: skip(0), next: this.overCharacter(attempt) };
      // If the filter passes multibyte characters, it does not matter where in one the skip begins.
      if (contains(bytes, 0xff)) return { steps: skip(1), next: attempt };
      return { next: this.overCharacter(here) };
    })();
    const attempt = tryHere(later);
    const here = side === 'behind' ? attempt : graph.run(skip(0), attempt);
    return { here, later };
  }

  /** Steps over the character at the address, whatever it is. */
  private overCharacter(next: BlockId): BlockId {
    const { graph } = this;
    const { standIns, singleByteSymbols } = this.automaton.view;
    const overMultibyte: Step[] =
      standIns.length > 0
        ? [{ type: 'advance', over: 'character' }]
        : [{ type: 'decode' }, { type: 'advance', over: 'decoded' }];
    const targets = BYTES.map((byte) =>
      graph.run(byte < singleByteSymbols.length ? [ADVANCE] : overMultibyte, next),
    );
    return graph.beforeStop(choice(graph, 'byte', targets, [LOAD]), MAX_WIDTH - 1);
  }
}
