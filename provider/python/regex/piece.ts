/** A translated part of a pattern, with what must be known of it to tell where the two engines would differ. */
export interface Piece {
  source: string;
  /** The fewest and the most characters that it can match. */
  shortest: number;
  longest: number;
  /** Whether it may match nothing although it could match something. */
  prefersEmpty: boolean;
  /** The groups in it. */
  groups: number[];
  /** Those of them that take part in every match. */
  certainGroups: number[];
  /** Anchors cannot be repeated, nor can a repetition. */
  isRepeatable: boolean;
}

export function atom(source: string, length = 1): Piece {
  const isRepeatable = length > 0;
  return {
    source,
    shortest: length,
    longest: length,
    prefersEmpty: false,
    groups: [],
    certainGroups: [],
    isRepeatable,
  };
}

export function sequence(pieces: Piece[]): Piece {
  const shortest = pieces.reduce((total, piece) => total + piece.shortest, 0);
  return {
    source: pieces.map((piece) => piece.source).join(""),
    shortest,
    longest: pieces.reduce((total, piece) => total + piece.longest, 0),
    prefersEmpty: shortest === 0 && pieces.some((piece) => piece.prefersEmpty),
    groups: pieces.flatMap((piece) => piece.groups),
    certainGroups: pieces.flatMap((piece) => piece.certainGroups),
    isRepeatable: true,
  };
}

export function alternatives(branches: Piece[]): Piece {
  if (branches.length === 1) return branches[0];
  const firstEmpty = branches.findIndex((branch) => branch.shortest === 0);
  const hidesLonger = firstEmpty >= 0 && branches.slice(firstEmpty + 1).some((branch) => branch.longest > 0);
  return {
    source: branches.map((branch) => branch.source).join("|"),
    shortest: Math.min(...branches.map((branch) => branch.shortest)),
    longest: Math.max(...branches.map((branch) => branch.longest)),
    prefersEmpty: hidesLonger || branches.some((branch) => branch.prefersEmpty),
    groups: branches.flatMap((branch) => branch.groups),
    certainGroups: [],
    isRepeatable: true,
  };
}

export function repetition(body: Piece, fewest: number, most: number, isLazy: boolean): Piece {
  const count = `{${fewest},${Number.isFinite(most) ? most : ""}}${isLazy ? "?" : ""}`;
  // JavaScript's `?` never takes an empty match of its body, as Python's does. An alternative does.
  const optional = isLazy ? `(?:|${body.source})` : `(?:${body.source}|)`;
  const shortest = body.shortest * fewest;
  return {
    source: fewest === 0 && most === 1 && body.shortest === 0 ? optional : body.source + count,
    shortest,
    longest: body.longest && most && body.longest * most,
    prefersEmpty: shortest === 0 && (body.prefersEmpty || (isLazy && most > fewest)),
    groups: body.groups,
    certainGroups: fewest > 0 ? body.certainGroups : [],
    isRepeatable: false,
  };
}
