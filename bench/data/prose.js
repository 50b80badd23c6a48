/** Pseudo-English in the manner of TPC-H's comments: a small grammar over words of very uneven frequency. */

/** A list in which each word appears as often as its weight. An underscore stands for a space. */
function vocabulary(...groups) {
  return groups.flatMap(([weight, words]) =>
    words.split(/\s+/).flatMap((word) => Array(weight).fill(word.replaceAll('_', ' '))),
  );
}

const NOUNS = vocabulary(
  [40, 'requests packages deposits accounts'],
  [20, 'foxes ideas theodolites instructions pinto_beans'],
  [10, 'platelets excuses asymptotes dependencies'],
  [5, 'dolphins courts'],
  [
    1,
    `orbits braids realms depths patterns dugouts dinos grouches waters warhorses frays Tiresias hockey_players pains
     tithes sauternes multipliers sheaves notornis somas gifts pearls forges warthogs epitaphs decoys sentiments
     escapades frets attainments`,
  ],
);
const VERBS = vocabulary(
  [20, 'wake sleep are haggle cajole'],
  [10, 'use nag boost'],
  [5, 'affix detect integrate'],
  [
    1,
    `serve x-ray unwind kindle mold grow engage was run impress thrash nod hang poach promise play sublate solve hinder
     lose print doze eat dazzle believe snooze breach doubt maintain`,
  ],
);
const ADJECTIVES = vocabulary(
  [50, 'regular'],
  [40, 'final ironic'],
  [30, 'even'],
  [20, 'bold pending special unusual express'],
  [10, 'silent'],
  [
    1,
    `thin busy close quiet brave dogged slow enticing careful stealthy ruthless fluffy blithe quick permanent sly idle
     daring furious`,
  ],
);
const ADVERBS = vocabulary(
  [50, 'slyly carefully furiously'],
  [40, 'blithely'],
  [30, 'quickly'],
  [20, 'fluffily'],
  [
    1,
    `closely evenly idly always sometimes never silently permanently finally slowly quietly thinly boldly daringly
     doggedly stealthily busily bravely enticingly ironically regularly ruthlessly`,
  ],
);
const PREPOSITIONS = vocabulary(
  [50, 'above after about across according_to'],
  [40, 'along against'],
  [30, 'among alongside_of'],
  [20, 'around'],
  [10, 'at'],
  [
    1,
    `during over despite on instead_of upon in_place_of between since near within past outside for from up before
     without until into inside with except toward atop beyond behind under beside through by besides beneath throughout
     to of`,
  ],
);
const AUXILIARIES = vocabulary([
  1,
  `do may might shall will would can could should must ought_to need_to try_to will_have_to shall_have_to
   could_have_to should_have_to must_have_to`,
]);
const STOPS = vocabulary([50, '.'], [1, '; : ? ! --']);

function nounPhrase(random) {
  const adjective = () => random.pick(ADJECTIVES);
  const before = random.weighted([
    [1, () => ''],
    [2, () => `${adjective()} `],
    [1, () => `${adjective()}, ${adjective()} `],
    [5, () => `${random.pick(ADVERBS)} ${adjective()} `],
  ]);
  return before() + random.pick(NOUNS);
}

function verbPhrase(random) {
  const auxiliary = random.chance(0.03) ? `${random.pick(AUXILIARIES)} ` : '';
  return auxiliary + random.pick(VERBS) + (random.chance(0.57) ? ` ${random.pick(ADVERBS)}` : '');
}

function sentence(random) {
  const place = () => ` ${random.pick(PREPOSITIONS)} the ${nounPhrase(random)}`;
  const object = () => ` ${nounPhrase(random)}`;
  const nothing = () => '';
  const [afterSubject, afterVerb] = random.weighted([
    [3, [nothing, nothing]],
    [3, [nothing, place]],
    [3, [nothing, object]],
    [1, [place, object]],
    [1, [place, place]],
  ]);
  return `${nounPhrase(random)}${afterSubject()} ${verbPhrase(random)}${afterVerb()}${random.pick(STOPS)}`;
}

/** A function `(min, max)` that cuts a piece of that length from anywhere in about `poolLength` characters of prose. */
export function proseCutter(random, poolLength) {
  const sentences = [];
  for (let length = 0; length < poolLength; length += sentences.at(-1).length + 1) sentences.push(sentence(random));
  const pool = sentences.join(' ');
  return (min, max) => {
    const start = random.integer(0, pool.length - max);
    return pool.slice(start, start + random.integer(min, max));
  };
}
