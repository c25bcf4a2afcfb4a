// The general run's part in `split`. It walks a rule's tagger (see automata/taggers) as a table, and
// can do all that the tagger's code can't: run a probe for an assertion, wait for more input, and go
// on from a tag inside a match, which a cursor has returned to.

import { EXTENSION_TAG, PAUSED } from '../../../runtime/contract/abi.js';
import { taggersOf } from '../../automata/taggers/construction.js';
import type { Question, Step, Transition } from '../../automata/taggers/tagger.js';
import { fixedProbesOf } from '../../grammar/probes.js';
import { actionUpTo } from '../../grammar/split.js';
import { nibbleTablesOf } from '../../plan/loops.js';
import { WORD } from '../../plan/memory.js';
import type { SplitPlan, SplitsPlan } from '../../plan/splits/splits.js';
import { skipOf } from '../../plan/splits/tagger-blocks.js';
import {
  type Callable,
  define,
  doWhile,
  give,
  type Int,
  locals,
  loop,
  repeatWhile,
  when,
} from '../dsl/language.js';
import {
  add,
  and,
  cell,
  cells,
  countUp,
  ge,
  increase,
  loadWord,
  lt,
  mul,
  ne,
  not,
  select,
  shl,
  struct,
  sub,
} from '../dsl/operators.js';
import { type ActionFields, ActionRecord } from '../scanner/actions.js';
import { symbolOf, widthOf } from '../scanner/decoder.js';
import type { Splitting } from '../scanner/stages.js';
import { Frame, probing } from '../scanner/frames.js';
import type { Parts } from '../scanner/parts.js';
import { skipUpTo } from '../scanner/skip.js';
import { emitPieces, pauseBeforePop } from './pieces.js';

/** `firstTag` is the number of its first tag, and `size` that of its registers in bytes. */
const Tagger = struct('start', 'firstTag', 'tagsEnd', 'size', 'symbols');

/** The address of the step for each of the tagger's classes follows. `skip` may be 0. */
const State = struct('skip', 'last');

/** A question has `probe`, `ifFalse` and `ifTrue`. A transition has `to`, and its Writes up to `end`. */
const StepRecord = struct('isQuestion', 'probe', 'ifFalse', 'ifTrue', 'to', 'end');

/** Both are offsets among the tagger's registers. A negative `from` stands for the position. */
const Write = struct('to', 'from');

/** The first five say what is done with the text up to the tag, and the others how to go on from it. */
const Tag = struct('kind', 'output', 'mask', 'flip', 'endsGroup', 'action', 'rest', 'entry');

/** Gives nothing if the plan has no splits. */
export function splitting(parts: Parts): Splitting | undefined {
  const { plan, registers, actions } = parts;
  if (!plan.splits) return undefined;
  const { splits, places } = plan.splits;
  const { state } = cells(plan.splits.registers);
  const extension = cell(0, plan.extension!.registers.current);
  const best = Frame.at(plan.generalRun.frames[0]);

  const stored = splits.map((split) => storeTagger(parts, split));
  const tags = parts.tables.words(stored.flatMap((it) => it.tags));
  const tagAt = (number: Int): ReturnType<typeof Tag.at> =>
    Tag.at(add(tags - Tag.size, mul(number, Tag.size)));
  const taggerOfRule = new Map(
    splits.flatMap(({ rules }, index) => rules.map((rule) => [rule, stored[index].tagger])),
  );
  const taggerOf = actions.lookupByRecord((_, rule) => taggerOfRule.get(rule!) ?? 0);
  const resumed = and(extension, EXTENSION_TAG);

  return {
    isInsideMatch: resumed,
    isUnderWay: and(ne(registers.suspended, 0), ne(state, 0)),
    forget: state.set(0),
    define: (run) =>
      defineWalk(parts, plan.splits!, run, taggerOf(best.action), resumed, tagAt(resumed).entry),
    restOfMatch: tagAt(resumed).rest,
    adoptRest: (again) => [
      // The rest fails to match only if the caller has changed the input. It is then scanned anew.
      when(not(best.action), [extension.set(sub(extension, resumed)), again]),
      best.action.set(tagAt(resumed).action),
    ],

    take(record, end, otherwise, afterChange) {
      const [tagger, number, place, base, outside] = locals();
      const { firstTag, tagsEnd } = Tagger.at(tagger);
      const action = ActionRecord.at(record);
      const { kind, output, mask, flip, endsGroup } = tagAt(number);
      const piece: ActionFields = {
        ...actions.fieldsOf({ kind: 0, output: 'token' }),
        kind,
        output,
        mask,
        flip,
      };
      const pieces = emitPieces(
        parts,
        registers,
        {
          action: { ...action, hostsKeywords: 0 },
          end,
          extension: outside,
          forEachTag: (body) => [
            number.set(firstTag),
            doWhile(
              [
                place.set(loadWord(shl(sub(number, firstTag), 2), places)),
                when(place, body({ place: add(base, place), number, endsGroup, action: piece })),
                increase(number),
              ],
              lt(number, tagsEnd),
            ),
          ],
        },
        afterChange,
      );
      return [
        tagger.set(taggerOf(record)),
        when(
          tagger,
          [
            pauseBeforePop(parts, action, registers.context, give(PAUSED)),
            base.set(sub(registers.position, 1)),
            outside.set(sub(extension, resumed)),
            pieces,
          ],
          otherwise,
        ),
      ];
    },
  };
}

/**
 * Defines the function that fills the tagger's registers for the attempt's best offer, if that has
 * a tagger. If `isResumed`, it begins in the state `entry`. It returns 0 if it needs more input.
 */
function defineWalk(
  parts: Parts,
  plan: SplitsPlan,
  run: Callable<'i32'>,
  taggerOfBest: Int,
  isResumed: Int,
  entry: Int,
): Callable<'i32'> {
  const { registers, decoder, tables } = parts;
  const [frame] = parts.plan.generalRun.frames;
  const best = Frame.at(frame);
  const saved = cells(plan.registers);
  const { probe, probed, wait, resume } = probing(registers, run, frame);

  return define('findGroups', 'i32', () => {
    const [record, state, step, at, character, write] = locals();
    const tagger = Tagger.at(record);
    const { skip, last } = State.at(state);
    const { isQuestion, probe: row, ifFalse, ifTrue, to, end } = StepRecord.at(step);
    const save = [saved.state.set(state), saved.step.set(step), saved.at.set(at)];
    const begin = [
      countUp(tagger.size, WORD, (offset) => cell(offset, plan.places).set(0)),
      when(isResumed, state.set(entry), state.set(tagger.start)),
      at.set(registers.position),
    ];
    const chooseStep = [
      when(skip, skipUpTo(best.end, skip, at, tables)),
      when(ge(at, best.end), step.set(last), [
        character.set(decoder.at(at)),
        when(not(character), [save, wait]),
        step.set(loadWord(add(state, loadWord(add(tagger.symbols, shl(symbolOf(character), 2)))))),
      ]),
    ];
    const { to: target, from } = Write.at(write);
    const here = add(sub(at, registers.position), 1);
    const makeWrite = when(
      lt(from, 0),
      cell(target, plan.places).set(here),
      cell(target, plan.places).set(cell(from, plan.places)),
    );
    return [
      when(not(best.action), give(1)),
      record.set(taggerOfBest),
      when(not(record), give(1)),
      when(
        saved.state,
        [resume, state.set(saved.state), step.set(saved.step), at.set(saved.at)],
        begin,
      ),
      loop(() => [
        when(not(step), chooseStep),
        repeatWhile(isQuestion, [
          save,
          probe(row, at),
          step.set(select(probed.action, ifTrue, ifFalse)),
        ]),
        write.set(add(step, StepRecord.size)),
        repeatWhile(lt(write, end), [makeWrite, increase(write, Write.size)]),
        when(not(to), give(1)),
        increase(at, widthOf(decoder.at(at))),
        state.set(to),
        step.set(0),
      ]),
    ];
  });
}

/** Stores a split's tagger. Returns the address of its record, and the words of its Tags. */
function storeTagger(
  parts: Parts,
  { split, rules, firstTag }: SplitPlan,
): { tagger: number; tags: number[] } {
  const { grammar, dfa, view, rows, actions, tables } = parts;
  const { alphabet, states, entries, registers } = taggersOf(grammar)[split];
  const { tags } = grammar.splits![split];
  const probes = fixedProbesOf(grammar).splits[split];
  const rowOf = (probe: number): number => rows.addressOf(dfa.probes[probe]);
  const symbols = dfa.alphabet.classes.map(([[code]]) => alphabet.symbolOf(code));

  const stateWords = State.size / WORD + alphabet.size;
  let stateAt: (id: number) => number;
  const addresses = new Map<Step | undefined, number>();
  /** A step that can't occur is stored as a last one, so that the walk ends whatever the text. */
  function store(step: Step | undefined): number {
    if (!addresses.has(step)) {
      addresses.set(
        step,
        step && 'assertion' in step ? storeQuestion(step) : storeTransition(step),
      );
    }
    return addresses.get(step)!;
  }
  const storeQuestion = ({ assertion, next }: Question): number =>
    tables.words([1, rowOf(probes.assertions[assertion]), ...next.map(store), 0, 0]);
  function storeTransition({ writes, to }: Transition = { writes: [] }): number {
    const pairs = writes.flatMap(({ to, from = -1 }) => [WORD * to, WORD * from]);
    return tables.table(StepRecord.size / WORD + pairs.length, (words, address) =>
      words.set([
        0,
        0,
        0,
        0,
        to === undefined ? 0 : stateAt(to),
        address + words.byteLength,
        ...pairs,
      ]),
    );
  }
  const start = tables.table(states.length * stateWords, (words, address) => {
    stateAt = (id) => address + WORD * stateWords * id;
    states.forEach(({ next, last }, id) => {
      const skip = skipOf(
        id,
        symbols.map((symbol) => next[symbol]),
        view,
      );
      const nibbles = skip ? tables.bytes(nibbleTablesOf(skip)!.flat()) : 0;
      words.set([nibbles, store(last), ...next.map(store)], stateWords * id);
    });
  });

  const columns = tables.words(symbols.map((symbol) => State.size + WORD * symbol));
  return {
    tagger: tables.words([start, firstTag, firstTag + tags.length, WORD * registers, columns]),
    tags: tags.flatMap((tag, index) => {
      const { kind, output, mask, flip } = actions.fieldsOf(
        actionUpTo(tag, grammar.rules[rules[0]].action),
      );
      const onward = [
        actions.addressOf(rules[0]),
        rowOf(probes.rests[index]),
        stateAt(entries[index]),
      ];
      return [kind, output, mask, flip, Number(tag.kind !== undefined), ...onward];
    }),
  };
}
