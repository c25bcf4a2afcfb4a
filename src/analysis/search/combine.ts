import { Alphabet } from '../../automata/alphabet.js';
import { DEAD, type Dfa, type DfaState, overAlphabet } from '../../automata/dfa.js';
import type { CodeSet } from '../../pattern/code-set.js';

/**
 * Puts two DFAs side by side over one alphabet, so that a search can run both. The states, modes
 * and probes of `right` are numbered after those of `left`.
 */
export function combine(left: Dfa, right: Dfa, universe: CodeSet): Dfa {
  const classes = [...left.alphabet.classes, ...right.alphabet.classes];
  const alphabet = Alphabet.separating(classes, universe);
  const first = overAlphabet(left, alphabet);
  const second = relocate(overAlphabet(right, alphabet), left.states.length, left.probes.length);
  return {
    alphabet,
    states: [...first.states, ...second.states],
    starts: [...first.starts, ...second.starts],
    probes: [...first.probes, ...second.probes],
  };
}

function relocate(dfa: Dfa, firstState: number, firstProbe: number): Dfa {
  const move = (id: number): number => (id === DEAD ? DEAD : firstState + id);
  const states = dfa.states.map((state): DfaState => ({
    ...state,
    ...('probe' in state && { probe: firstProbe + state.probe }),
    next: state.next.map(move),
  }));
  return { ...dfa, states, starts: dfa.starts.map(move), probes: dfa.probes.map(move) };
}
