import { Alphabet } from '../../automata/alphabet.js';
import { DEAD, type Dfa, type DfaState } from '../../automata/dfa.js';
import type { CodeSet } from '../../pattern/code-set.js';

/**
 * Puts two DFAs side by side over one alphabet, so that a search can run both. The states, modes
 * and probes of `right` are numbered after those of `left`.
 */
export function combine(left: Dfa, right: Dfa, universe: CodeSet): Dfa {
  const classes = [...left.alphabet.classes, ...right.alphabet.classes];
  const alphabet = Alphabet.separating(classes, universe);
  const first = relocate(left, alphabet, 0, 0);
  const second = relocate(right, alphabet, left.states.length, left.probes.length);
  return {
    alphabet,
    states: [...first.states, ...second.states],
    starts: [...first.starts, ...second.starts],
    probes: [...first.probes, ...second.probes],
  };
}

function relocate(dfa: Dfa, alphabet: Alphabet, firstState: number, firstProbe: number): Dfa {
  const move = (id: number): number => (id === DEAD ? DEAD : firstState + id);
  const symbols = Int32Array.from(alphabet.classes, ([[code]]) => dfa.alphabet.symbolOf(code));
  const withEdge = Int32Array.from([...symbols, dfa.alphabet.edge]);
  const states = dfa.states.map((state): DfaState => {
    if ('probe' in state) {
      return { ...state, probe: firstProbe + state.probe, next: state.next.map(move) };
    }
    const columns = state.type === 'read' ? symbols : withEdge;
    return { ...state, next: columns.map((symbol) => move(state.next[symbol])) };
  });
  return { alphabet, states, starts: dfa.starts.map(move), probes: dfa.probes.map(move) };
}
