// Translates the blocks that were planned for a tagger (see plan/splits/tagger-blocks.ts) into a
// function, which a layout calls with the end of a match. Its registers are locals.

import { FIRST_NON_ASCII } from '../../automata/bytes.js';
import { taggersOf } from '../../automata/taggers/construction.js';
import type { Transition } from '../../automata/taggers/tagger.js';
import { actionUpTo } from '../../grammar/split.js';
import { type CodeSet, contains, sizeOf } from '../../pattern/code-set.js';
import { BYTES } from '../../plan/loops.js';
import type { SplitPlan } from '../../plan/splits/splits.js';
import type { TaggerBlock } from '../../plan/splits/tagger-blocks.js';
import { flow, type FlowBlock } from '../dsl/flow.js';
import {
  type Callable,
  define,
  type Int,
  local,
  type Local,
  localOf,
  loop,
  repeatWhile,
  type Statement,
  when,
} from '../dsl/language.js';
import {
  add,
  decrease,
  ge,
  increase,
  le,
  leadingZeros,
  loadByte,
  lt,
  not,
  shl,
  sub,
  within,
  xor,
} from '../dsl/operators.js';
import { vector, VECTOR_SIZE } from '../dsl/vectors.js';
import { inLocals } from '../layouts/fast-path.js';
import type { Progress } from '../scanner/actions.js';
import { outside } from '../scanner/byte-sets.js';
import { symbolOf, widthOf } from '../scanner/decoder.js';
import { oncePerModule, type Parts } from '../scanner/parts.js';
import { skip, skipWithin } from '../scanner/skip.js';
import { emitPieces, pauseBeforePop } from './pieces.js';

/**
 * For a layout: takes the match of a split that has blocks, which ends at `end`. If that has to be
 * left to the general run, it does nothing but run `leave`.
 */
export function takeSplitMatch(
  parts: Parts,
  split: SplitPlan,
  progress: Progress,
  end: Int,
  leave: Statement,
): Statement {
  const { registers, actions } = parts;
  const names = ['start', 'position', 'slot', 'context'] as const;
  return [
    pauseBeforePop(parts, actions.fieldsOfRule(split.rules[0]), progress.context, leave),
    names.map((name) => registers[name].set(progress[name])),
    functionOf(parts, split.split)(end),
    names.map((name) => progress[name].set(registers[name])),
  ];
}

const functionOf = oncePerModule((parts, index: number) =>
  defineSplit(
    parts,
    parts.plan.splits!.splits.find(({ split }) => split === index)!,
  ),
);

function defineSplit(
  parts: Parts,
  { split, rules, firstTag, blocks }: SplitPlan,
): Callable<'none'> {
  const { grammar, actions } = parts;
  const { action } = grammar.rules[rules[0]];
  return define(`split${split}`, 'none', (end) => {
    const places = Array.from({ length: taggersOf(grammar)[split].registers }, local);
    return inLocals(parts, (progress) => [
      new Translator(parts, places, end).translate(blocks!, progress.position),
      emitPieces(parts, progress, {
        action: actions.fieldsOf(action),
        end,
        extension: 0,
        forEachTag: (body) =>
          grammar.splits![split].tags.map((tag, index) =>
            body({
              place: places[index],
              number: firstTag + index,
              endsGroup: Number(tag.kind !== undefined),
              action: actions.fieldsOf(actionUpTo(tag, action)),
            }),
          ),
      }),
    ]);
  });
}

class Translator {
  private readonly at = local();
  private readonly byte = local();
  private readonly character = local();
  /** A block for each state comes first, and those for the steps are added behind them. */
  private readonly flow: FlowBlock[] = [];

  constructor(
    private readonly parts: Parts,
    private readonly places: readonly Local[],
    private readonly end: Int,
  ) {}

  translate(blocks: readonly TaggerBlock[], from: Int): Statement {
    this.flow.length = blocks.length;
    blocks.forEach((block, index) => (this.flow[index] = this.state(block)));
    return [this.at.set(from), flow(this.flow)];
  }

  private state({ skip: skipped, lastStops, last, branches, decoded }: TaggerBlock): FlowBlock {
    const { at, byte, end } = this;
    // The last way needs no test, since one of them has to hold.
    const ways = [
      ...(last ? [{ test: ge(at, end), target: this.step(last, 0) }] : []),
      ...(decoded ? [{ test: ge(byte, FIRST_NON_ASCII), target: this.decode(decoded) }] : []),
      ...branches
        .toSorted((a, b) => sizeOf(a.bytes) - sizeOf(b.bytes))
        .map(({ bytes, step }, index) => ({
          test: index < branches.length - 1 ? this.among(bytes) : 1,
          target: this.step(step, 1),
        })),
    ];
    return {
      body: [skipped && this.skip(skipped, last !== undefined, lastStops), byte.set(loadByte(at))],
      conditions: ways.slice(0, -1).map(({ test }) => test),
      targets: ways.map(({ target }) => target),
    };
  }

  private skip(bytes: CodeSet, mayEnd: boolean, lastStops?: number): Statement {
    const { at, end, parts } = this;
    if (sizeOf(bytes) === BYTES.length) return at.set(end);
    if (lastStops) return this.skipToLast(lastStops, bytes);
    return mayEnd ? skipWithin(bytes, at, end, parts.tables) : skip(bytes, at, 0, parts.tables);
  }

  /**
   * Searches back from the end for so many bytes outside the set, and goes to the earliest of those
   * that lie ahead. If there is none, it goes to the end.
   */
  private skipToLast(count: number, set: CodeSet): Statement {
    const { at, end, parts } = this;
    const [from, chunkAt, stops, bit, wanted] = Array.from({ length: 5 }, local);
    const chunk = localOf('v128');
    return [
      from.set(at),
      at.set(end),
      chunkAt.set(end),
      wanted.set(count),
      loop((exit) => [
        when(le(chunkAt, from), exit),
        decrease(chunkAt, VECTOR_SIZE),
        chunk.set(vector.load(chunkAt)),
        stops.set(outside(set, chunk, parts.tables)),
        repeatWhile(stops, [
          bit.set(sub(31, leadingZeros(stops))),
          when(lt(add(chunkAt, bit), from), exit),
          at.set(add(chunkAt, bit)),
          decrease(wanted, 1),
          when(not(wanted), exit),
          stops.set(xor(stops, shl(1, bit))),
        ]),
      ]),
    ];
  }

  private among(bytes: CodeSet): Int {
    if (bytes.length === 1) return within(this.byte, ...bytes[0]);
    return this.parts.tables.lookup(BYTES.map((it) => Number(contains(bytes, it))))(this.byte);
  }

  private decode(steps: readonly (Transition | undefined)[]): number {
    const { at, character } = this;
    const byKey = new Map(steps.flatMap((step) => (step ? [[JSON.stringify(step), step]] : [])));
    const blocks = new Map(
      Array.from(byKey, ([key, step]) => [key, this.step(step, widthOf(character))]),
    );
    const [any] = blocks.values();
    const targets = [...steps.map((step) => blocks.get(JSON.stringify(step)) ?? any), any];
    const body = character.set(this.parts.decoder.at(at));
    return this.flow.push({ body, index: symbolOf(character), targets }) - 1;
  }

  private step({ writes, to }: Transition, width: Int): number {
    const { at, places } = this;
    const body = [
      writes.map((write) =>
        places[write.to].set(write.from === undefined ? at : places[write.from]),
      ),
      increase(at, width),
    ];
    return this.flow.push({ body, targets: to === undefined ? [] : [to] }) - 1;
  }
}
