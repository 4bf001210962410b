import type { Random } from "./random.js";

export const CONTEXT = {
  zero: 0,
  n: 3,
  minus: -7,
  half: 2.5,
  word: "web-01",
  phrase: " Hello <b>Wörld</b> & 'co' 😀\nline two ",
  empty: "",
  yes: true,
  nothing: null,
  numbers: [3, 1, 2, 1],
  words: ["pear", "Apple", "fig"],
  pairs: [
    ["k", 1],
    ["l", 2],
  ],
  mapping: { b: 1, a: "x", c: [1, 2] },
  rows: [
    { name: "db", port: 5432, tags: ["x"], role: "data" },
    { name: "Web", port: 80, tags: [], role: "front" },
    { name: "api", port: 8080, tags: ["y", "z"], role: "front" },
  ],
  tree: [{ name: "r", kids: [{ name: "s", kids: [] }, { name: "t" }] }, { name: "u" }],
};

/** One production a line. `$I` and the like stand for an expression of that sort; `$i` for one in parentheses. */
const GRAMMAR: Record<string, { leaves: string; rules: string }> = {
  I: {
    leaves: "0 · 1 · 2 · 3 · 7 · 10 · 255 · n · zero · minus · 0x1F · 1_000 · 9007199254740993 · rows[0].port",
    rules: `$I + $I · $I - $I · $I * $I · $I // $I · $I % $I · -$I · +$i · $i ** $K · $K ** $K · $I if $B else $I
      $l|length · $s|length · $d|count · $f|int · $s|int · $s|int(4, 16) · $i|abs · $l|sum · $l|max · $l|min · $l[$K]
      $s.find($S) · $s.count($S) · $s.rfind($S) · $l.count($I) · $s|wordcount · $b + $b · $i|round(-1) · $l|first
      rows|sum(attribute='port') · $I or $I · $I and $I · $l.0 · $l|last · $i.bit_length() · $f|round|int`,
  },
  K: { leaves: "0 · 1 · 2 · 3 · -1 · -2 · n · zero · 5 · true", rules: "$K · 2 - n · n - 1" },
  F: {
    leaves: "0.5 · 2.0 · 0.1 · 1e3 · 1.5e-7 · 1e16 · 0.0 · half · 123456.789",
    rules: `$I / $I · $F + $F · $F - $I · $F * $F · $F / $F · $F // $F · $F % $F · $I * $F · -$F · $i|float · $s|float
      $f|round · $f|round($K) · $f|round(1, 'floor') · $f|round(method='ceil') · $f|abs · $i // $F · 2 ** -$k`,
  },
  S: {
    leaves: `'' · 'a' · "b c" · ',' · ' x ' · '<i>' · "it's" · 'é😀' · 'A\\tB\\n' · '12' · '3.5' · 'a,b,,c' · word · phrase
      empty · 'x' 'y' · mapping.a · rows[1]['name'] · '}}' · '%}'`,
    rules: `$S ~ $A · $A ~ $A ~ $A · $S + $S · $s * $K · $V[$K:] · $V[:$K] · $V[$K:$K] · $V[::-1] · $s[$K] · $S or $S
      $S if $B else $S · $s|upper · $s|lower · $s|title · $s|capitalize · $s|trim · $s|trim($S) · $s|center(9) · $s|e
      $s|safe · $s|forceescape · $s|replace($S, $S) · $s|replace('a', 'b', 1) · $s|indent · $s|indent(2, true, blank=true)
      $s|truncate(9) · $s|truncate(7, true, '~', 0) · $s|wordwrap(5) · $s|striptags · $s|urlencode · $d|urlencode
      $s|reverse · $a|string · $l|join · $w|join($S) · $J|tojson · $J|tojson(2) · $J|pprint · $d|xmlattr · $s|first
      $i|filesizeformat · $U|default($S) · $s|d('none', true) · $s.upper() · $s.strip() · $s.lstrip($S) · $s.title()
      $s.swapcase() · $s.zfill(6) · $s.ljust(5, '.') · $s.rjust($K) · $s.replace($S, $S) · $s.join($W) · $s.expandtabs(4)
      $s.removeprefix($S) · '%s' % $a · '%s=%r' % ($A, $A) · '%05d|%x' % ($I, $I) · '%.2f %g %e' % ($F, $F, $F)
      '%-6s|'|format($S) · '%(a)s' % $d · '{} {!r}'.format($A, $A) · '{:>7}|{:,}'.format($S, $I) · $w[$K]
      '{x:08.3f}'.format(x=$F) · rows|join(',', attribute='name') · $w|max · $s|urlize`,
  },
  V: { leaves: "word · phrase · empty · words[0]", rules: "(word ~ $S) · (phrase|e)" },
  B: {
    leaves: "true · false · True · yes",
    rules: `$I < $I · $I <= $F · $I > $I >= $I · $A == $A · $A != $A · $S < $S · $L < $L · $I == $I != $B · not $A · not $B
      $B and $B · $B or $B · $I in $L · $S in $S · $A not in $L · $S in $D · $a is defined · $U is undefined
      $a is none · $a is not string · $a is number · $a is mapping · $a is iterable · $a is sequence · $a is integer
      $a is float · $a is boolean · $a is true · $a is callable · $a is escaped · $i is odd · $i is divisibleby 3
      $i is in $l · $i is gt($I) · $a is eq $a · $s is lower · $s is upper · $a is sameas none · $s.startswith($S)
      $s.endswith(('a', 'c')) · $s.isdigit() · $s.isalpha() · $s.isspace() · not $a is defined`,
  },
  L: {
    leaves: "[] · [1] · [2, 0, 1,] · numbers · mapping.c",
    rules: `[$I, $I] · [$I, $F, $I] · $L + $L · $l * $K · numbers[$K:$K] · numbers[::$K] · range($K)|list · $l|sort
      range($K, $K, $K)|list · $l|sort(reverse=true) · $l|reverse|list · $l|unique|list · $l|select('odd')|list
      $l|reject('gt', $I)|list · $l|select|list · $w|map('length')|list · rows|map(attribute='port')|list · $l.copy()`,
  },
  W: {
    leaves: "words · ['b', 'A'] · rows[2].tags",
    rules: `[$S, $S] · $s.split() · $s.split(',') · $s.rsplit(' ', 1) · $s.splitlines() · $s|list · $w|sort · $d|list
      $w|sort(case_sensitive=true) · $w|map('upper')|list · $l|map('string')|list · $d.keys()|list · $w|unique|list
      rows|selectattr('port', 'ge', $I)|map(attribute='name')|list · $w|map('replace', 'a', $S)|list · $W + $W`,
  },
  D: {
    leaves: "{} · mapping · rows[0] · {'a': {'b': 1}}",
    rules: "{$S: $J} · {'a': $I, 'z': $S, 'a': $F} · dict(a=$I, b=$S) · dict(pairs) · dict($D, q=$I) · dict(**$D)",
  },
  J: { leaves: "none · nothing · rows · pairs", rules: "$i · $f · $s · $b · $l · $w · $d" },
  U: {
    leaves: "missing · mapping.nope · numbers[9] · word.nope · nothing.x",
    rules: "($S if false) · ([]|first) · $U",
  },
  /** Whatever a loop can go through. */
  E: {
    leaves: "numbers · words · word · mapping · range(3) · [] · missing · (1, 2) · pairs",
    rules: "$L · $W · $D · $d.values() · $l|select('odd') · $w|map('upper') · $l|reverse · $l|batch(2) · $I, $S",
  },
  A: {
    leaves: "none · a · b · c · a · b · () · (1,)",
    rules: `$I · $I · $F · $S · $S · $S · $B · $L · $W · $D · $U · ($A, $A) · [$A, $A] · {$I: $A, $F: $A, $B: $A} · $A if $A
      $A if $A else $A · $A or $A · $A and $A · $d[$S] · $d.get($S) · $d.get($S, $A) · $d.items() · $d|dictsort · $d|items|list
      $l|batch(2, 0)|list · $l|slice(2)|list · rows|groupby('role') · rows|sort(attribute='name')|first · $s.partition(',')
      range($K, $K) · $a|default($A) · $d|attr('a') · rows|rejectattr('tags')|list · namespace(v=$A).v · $a[$A]`,
  },
};

function alternatives(text: string): string[] {
  return text.split(/ · |\n\s*/);
}

/** An expression of a sort, nested at most `depth` deep. Now and then a part is of the wrong sort, to meet errors. */
export function expression(random: Random, sort: string, depth: number): string {
  const { leaves, rules } = GRAMMAR[sort];
  if (depth <= 0 || random.percent(15)) return random.pick(alternatives(leaves));
  return random.pick(alternatives(rules)).replace(/\$([A-Za-z])/g, (_, letter: string) => {
    const wanted = letter.toUpperCase();
    const isMistaken = !"KV".includes(wanted) && random.percent(2);
    const part = expression(random, isMistaken ? "A" : wanted, wanted === "K" ? 0 : depth - 1);
    // Mostly leave precedence to the parser, but not where it could make a power or a repetition enormous.
    const isBare = /^[\w.]+$/.test(part) || (letter === wanted && !/\*/.test(part) && random.percent(60));
    return isBare && (letter === wanted || !/^\d/.test(part)) ? part : `(${part})`;
  });
}
