// Chooses which parts of a word, and which joinings of them, become tokens.
import type { Part } from './splitter.ts';

export interface PieceRules {
  /** The kinds of part that become tokens. */
  readonly generated: number;
  /** The kinds of part whose runs are joined. */
  readonly joined: number;
  readonly joinsAll: boolean;
}

export interface Piece {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** Nodes in the graph of this word, which starts at 0. */
  readonly from: number;
  readonly to: number;
  readonly isJoined: boolean;
  /** Whether a joined run ended since the last piece. */
  readonly followsRun: boolean;
}

/** The pieces in the order in which they are completed. */
export function piecesOf(word: string, parts: readonly Part[], rules: PieceRules): Piece[] {
  const pieces: Piece[] = [];
  let node = 0;
  let run: Part[] = [];
  let runStart = 0;
  let lastRunLength = 0;
  let followsRun = false;

  function add(members: readonly Part[], from: number, isJoined: boolean): void {
    if (node === from) node++;
    const text = members.map(({ start, end }) => word.slice(start, end)).join('');
    pieces.push({
      text,
      start: members[0].start,
      end: members[members.length - 1].end,
      from,
      to: node,
      isJoined,
      followsRun,
    });
    followsRun = false;
  }

  function endRun(): void {
    if (run.length > 1 || !(run[0].kind & rules.generated)) add(run, runStart, true);
    lastRunLength = run.length;
    run = [];
  }

  if (parts.length === 1) {
    add(parts, 0, false);
    return pieces;
  }
  for (const part of parts) {
    if (run.length > 0 && !(run[0].kind & part.kind)) {
      endRun();
      followsRun = true;
    }
    if (part.kind & rules.joined && run.push(part) === 1) runStart = node;
    if (part.kind & rules.generated) add([part], node, false);
  }
  if (run.length > 0) endRun();
  if (rules.joinsAll && parts.length > lastRunLength) add(parts, 0, true);
  return pieces;
}
