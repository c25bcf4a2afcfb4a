// Plans the fast path of the layouts that are made of code: a loop that makes one attempt after
// another. An attempt chooses its family by the condition, tries that family's shortcuts, branches
// on its first byte, and walks the DFA (walk.ts). Then it does what the rule that won says.

import { FIRST_NON_ASCII, MAX_WIDTH } from '../../automata/bytes.js';
import { acceptOf, isLast, NO_RULE, reachable } from '../../automata/dfa.js';
import { conditionAfter, transitionOf } from '../../automata/transitions.js';
import { takesMatch } from '../../grammar/action.js';
import { situationOf } from '../../grammar/conditions.js';
import { type CodeSet, contains, fromCodes } from '../../pattern/code-set.js';
import type { Automaton } from '../automaton.js';
import { BYTES, isLongLoop, SENTINEL } from '../loops.js';
import { memoised } from '../memoised.js';
import type { SearchesPlan } from '../searches.js';
import { splitInCode, type SplitsPlan } from '../splits/splits.js';
import { ADVANCE, type Block, type BlockId, LOAD, type Step } from './blocks.js';
import { among, type Branching, byTests, choice, type Targets } from './branching.js';
import { BlockGraph } from './graph.js';
import { Probes } from './probes.js';
import { Searches } from './searches.js';
import { type Shortcut, shortcutsOf, shortRuleOf } from './shortcuts.js';
import { skipAfter } from './skips.js';
import { Walk } from './walk.js';

/**
 * The states nearest a start that get blocks. V8 takes about a second to optimise the function for
 * that many, measured on lists of keywords. An attempt that goes further goes on in the table.
 */
const MAX_STATES = 600;

/** For the same reason, only this many families of conditions have shortcuts. */
const MAX_SHORTCUTS = 16;

/** Fewer kinds of one-byte tokens than this are not worth a table. Measured on JSON and C. */
const MIN_MERGED = 3;

export interface Style {
  /** Whether a state branches straight to the next, and not through a state variable. */
  readonly isDirect: boolean;
  /** The loop that the stop map is for. */
  readonly mapped?: CodeSet;
  readonly searches?: SearchesPlan;
  readonly splits?: SplitsPlan;
  /** Whether the code ends at a goal, as the layout `lanes` needs. */
  readonly pauses: boolean;
}

export function planBlocks(automaton: Automaton, style: Style): Block[] {
  return new Attempts(automaton, style).finish();
}

class Attempts {
  private readonly graph = new BlockGraph();
  private readonly restart = this.graph.lazy(() => ({ next: this.byCondition() }))();
  /** Follows every match. */
  private readonly matched: BlockId;
  private readonly searches?: Searches;
  private readonly walk: Walk;

  constructor(
    private readonly automaton: Automaton,
    private readonly style: Style,
  ) {
    const { graph, restart } = this;
    const { dfa } = automaton;
    const { mapped, searches, isDirect } = style;
    const pause = graph.unless({ type: 'at goal' }, 'goal', restart);
    this.matched = style.pauses ? pause : restart;

    const probes = new Probes(automaton, graph);
    this.searches =
      searches && new Searches(automaton, searches, graph, probes, this.matched, restart);
    const inTable = graph.run([{ type: 'finish in table' }], this.matched);
    const hasBlocks = (id: number): boolean => dfa.states[id].type !== 'context';
    this.walk = new Walk(automaton, graph, {
      roots: dfa.starts,
      states: reachable(dfa.states, dfa.starts, hasBlocks).slice(0, MAX_STATES),
      isDirect,
      mapped,
      matched: (rule) => this.accept(rule),
      failed: memoised(() => this.searches?.unmatched(this.error()) ?? this.error()),
      beyond: (id) =>
        hasBlocks(id)
          ? graph.run([{ type: 'set row', state: id }], inTable)
          : graph.leave('trailing context', acceptOf(dfa.states[id])),
      lookAhead: (first, matched, failed) => probes.any(1, first, { matched, failed }),
      refine: (row, targets) => this.mergeLastSteps(row, targets),
    });
  }

  finish(): Block[] {
    const { graph, restart } = this;
    // The general run makes the first attempt, so that here a character stands before every place.
    const looksBehind = this.automaton.dfa.states.some(({ type }) => type === 'behind');
    return graph.finish(
      looksBehind ? graph.unless({ type: 'at origin' }, 'origin', restart) : restart,
    );
  }

  private byCondition(): BlockId {
    const { dfa, families } = this.automaton;
    if (!this.style.isDirect) {
      return choice(
        this.graph,
        'condition',
        dfa.starts.map((start) => this.walk.begin(start)),
      );
    }
    const byFamily = families.all.map((_, family) => this.begin(family));
    const targets = families.indexOf.map((family, condition) =>
      situationOf(this.automaton.grammar, condition) ? byFamily[family] : undefined,
    );
    // Most tokens are of the family in which a scan begins.
    const isLikely = (condition: number): boolean => targets[condition] === targets[0];
    return this.graph.add(byTests(this.graph, 'condition', targets, isLikely));
  }

  /** Tells the conditions of a family apart. `blockOf` gives the block for each one's start state. */
  private byMember(family: number, blockOf: (start: number) => BlockId): BlockId {
    const { dfa, families } = this.automaton;
    const targets = dfa.starts.map((start, condition) =>
      families.indexOf[condition] === family ? blockOf(start) : undefined,
    );
    return choice(this.graph, 'condition', targets, [{ type: 'depend on mode' }]);
  }

  /** Tries a family's shortcuts, and then goes on by the first byte of the attempt. */
  private begin(family: number): BlockId {
    const { automaton, graph } = this;
    if (family >= MAX_SHORTCUTS) return this.byMember(family, (start) => this.walk.begin(start));
    const next = shortcutsOf(automaton, automaton.families.all[family]).reduceRight(
      (next, shortcut) => this.shortcut(shortcut, family, next),
      graph.add({ family, ...this.byFirstByte(family) }),
    );
    return graph.add({ family, steps: [LOAD], next });
  }

  /** Takes a match of one byte if there is one, and goes on to `next` while the family holds. */
  private shortcut({ misses, act, rules }: Shortcut, family: number, next: BlockId): BlockId {
    const { graph } = this;
    const { grammar, conditions, families } = this.automaton;
    const { all, indexOf } = families;
    const mayChangeFamily = (rule: number): boolean => {
      const transition = transitionOf(grammar.rules[rule].action, conditions);
      const changes = (from: number): boolean =>
        indexOf[conditionAfter(transition, from)] !== family;
      return transition.pops ? all.length > 1 : all[family].conditions.some(changes);
    };
    const others = [...indexOf.keys()].filter((condition) => indexOf[condition] !== family);
    // Shortcuts check no bounds, so those of two families could otherwise take turns without end.
    const toOther = { test: among('condition', others), target: graph.beforeStop(this.matched) };
    const branches = rules.some(mayChangeFamily) ? [toOther] : [];
    const take = graph.add({ family, steps: [ADVANCE, act, LOAD], branches, next });
    return graph.add({
      family,
      branches: misses.map((test) => ({ test, target: next })),
      next: take,
    });
  }

  /** Goes on by the first byte, and asks for the condition only where that makes a difference. */
  private byFirstByte(family: number): Branching {
    const { automaton, walk } = this;
    const { dfa, view, families } = automaton;
    const { conditions, row } = families.all[family];
    const targets = BYTES.map((byte) => {
      if (view.isContinuation(byte)) return undefined;
      const onByte = (start: number): BlockId => walk.beginWith(start, byte);
      if (row[byte] >= 0 && byte < FIRST_NON_ASCII) return onByte(dfa.starts[conditions[0]]);
      return this.byMember(family, onByte);
    });
    return walk.byByte(row, this.skipSilentMatches(row, targets));
  }

  /**
   * A comment is often read a character at a time, by a rule such as `{ match: /[^]/, more: true }`.
   * Matches of one byte that give no token and change nothing are skipped like a loop, and acted on
   * once. That does not hold for skipped matches if the caller wants to see each.
   */
  private skipSilentMatches(row: readonly number[], targets: Targets): Targets {
    const { automaton, graph } = this;
    const rules = oneByteRules(row, automaton);
    for (const output of ['more', 'skip'] as const) {
      const bytes = BYTES.filter((byte) => {
        const action = automaton.grammar.rules[rules[byte]]?.action;
        return action?.output === output && !action.change && byte < FIRST_NON_ASCII;
      });
      const set = fromCodes(bytes);
      if (!isLongLoop(set)) continue;
      const steps: Step[] = [skipAfter(set), { type: 'act', rule: rules[bytes[0]] }];
      const skip = graph.run(steps, graph.beforeStop(this.matched));
      const unlessKept = (target: BlockId): BlockId =>
        graph.add({ branches: [{ test: { type: 'keeps skipped' }, target }], next: skip });
      return targets.map((target, byte) => {
        if (!contains(set, byte)) return target;
        return output === 'more' ? skip : unlessKept(target!);
      });
    }
    return targets;
  }

  /** Gives the bytes that each end a token, as brackets do, one target that is easier to predict. */
  private mergeLastSteps(row: readonly number[], targets: Targets): Targets {
    const { automaton, graph } = this;
    const { grammar } = automaton;
    const rules = oneByteRules(row, automaton).map((rule) => {
      if (rule === NO_RULE) return NO_RULE;
      const { output, change } = grammar.rules[rule].action;
      // A push or a pop would take a branch of its own after all.
      const usesStack = change?.pop || change?.push !== undefined;
      return output === 'token' && !usesStack ? rule : NO_RULE;
    });
    const kinds = rules.flatMap((rule) => grammar.rules[rule]?.action.kind ?? []);
    if (new Set(kinds).size < MIN_MERGED) return targets;
    const take = graph.run([{ type: 'act by byte', rules }], this.matched);
    const step = graph.run([ADVANCE], graph.beforeStop(take));
    return targets.map((target, byte) => (rules[byte] === NO_RULE ? target : step));
  }

  /** Takes the match of a rule, which ends at the address. */
  private accept(rule: number): BlockId {
    const { until, ...action } = this.automaton.grammar.rules[rule].action;
    if (splitInCode(this.style.splits, rule))
      return this.graph.run([{ type: 'split', rule }], this.matched);
    if (!takesMatch(action)) return this.graph.leave('action', rule);
    if (until !== undefined) return this.searches!.closer(rule);
    return this.graph.run([{ type: 'act', rule }], this.matched);
  }

  /**
   * Makes an error token of the attempt's first character. Without stand-ins, a character past ASCII
   * is left to the general run, since a call to the decoder here would make the engine spill the
   * processor's registers everywhere.
   */
  private error(): BlockId {
    const { graph } = this;
    const { standIns, singleByteSymbols } = this.automaton.view;
    const steps: Step[] = [
      { type: 'back up', to: 'attempt' },
      { type: 'advance', over: standIns.length > 0 ? 'character' : 'byte' },
      { type: 'act', rule: NO_RULE },
    ];
    const error = graph.run(steps, this.matched);
    if (standIns.length > 0) return graph.beforeStop(error, MAX_WIDTH);
    const multibyte = BYTES.slice(singleByteSymbols.length);
    if (multibyte.length === 0) return graph.beforeStop(error, 1);
    return graph.unless(
      among('first byte', multibyte),
      'multibyte error',
      graph.beforeStop(error, 1),
    );
  }
}

/** For each byte, the rule whose match is sure to end with it, or NO_RULE. `row` has the next states. */
function oneByteRules(row: readonly number[], automaton: Automaton): number[] {
  const { dfa, view } = automaton;
  return row.map((id, byte) => {
    const isWhole = byte !== SENTINEL && byte < view.singleByteSymbols.length;
    const rule = isWhole ? shortRuleOf(id, automaton) : NO_RULE;
    return rule !== NO_RULE && isLast(dfa.states[id]) ? rule : NO_RULE;
  });
}
