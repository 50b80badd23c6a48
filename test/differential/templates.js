/**
 * The shapes of expressions, by the type that they give. In braces stands a type, for an expression of it; `T`, for
 * the type being made; `U`, for any one type; a name in SNIPPETS; or choices parted by semicolons.
 *
 * The type `inexact` is a float whose last digits may differ between engines. It is only ever a final output.
 */

export const SNIPPETS = {
  compare: '{=;=;<>;<;<=;>;>=}',
  not: '{;;NOT }',
  small: '({integer} % 7)',
  count: '{0;1;2;3;5;13}',
  pattern: "'{;%;%;_}{a;b;ab;é;;c;prefix;a%b;_b;A;share 1}{;%;%;_;_%}'",
  regex: "'{a;^a;b$;a+b;[a-c]+;\\d+;a|é;(a)(b)?;.c;\\s;^$;[^a ][^b]}'",
  datePart: '{year;quarter;month;week;day;dow;isodow;doy;decade;isoyear}',
  timePart: '{hour;minute;second;millisecond;microsecond}',
  unit: '{year;quarter;month;week;day;hour;minute;second}',
  // With huge terms, a sum of floats depends wholly on their order.
  tame: '(CASE WHEN abs({float:x}) < 1e4 THEN {float:x} END)',
};

/** For every type. */
export const GENERAL = [
  '(CASE WHEN {boolean} THEN {T} ELSE {T} END)',
  '(CASE WHEN {boolean} THEN {T} WHEN {boolean} THEN {T} END)',
  '(CASE {U} WHEN {U} THEN {T} WHEN {U} THEN {T} ELSE {T} END)',
  'coalesce({T}, {T})',
  'nullif({T}, {T})',
  '{least;greatest}({T}, {T})',
  "struct_extract(struct_pack(p := {U}, q := {T}), 'q')",
];

export const SCALARS = {
  integer: [
    '({integer} {+;-} {integer})',
    '({integer} {+;-;*} {integer})',
    '({integer} {//;%} {integer})',
    '({integer} {&;|} {integer})',
    'xor({integer}, {integer})',
    '({integer} >> {count})',
    '({-;~} {integer})',
    '{abs;sign}({integer})',
    '{length;strlen;ascii}({text})',
    'strpos({text}, {text})',
    'CAST({boolean} AS BIGINT)',
    'CAST({decimal} AS BIGINT)',
    'TRY_CAST({float} AS BIGINT)',
    'TRY_CAST({text} AS BIGINT)',
    'extract({datePart} FROM {date})',
    "date_part('{datePart}', {timestamp})",
    'extract({timePart} FROM {timestamp})',
    'extract({timePart} FROM {time})',
    '({date} - {date})',
    "date_diff('{year;month;day}', {date}, {date})",
    'epoch_ms({timestamp})',
    'len({list})',
    '({list})[{small}]',
    '({struct}).p',
    'list_position({list}, {integer})',
    "date_diff('{unit}', {timestamp}, {timestamp})",
  ],
  decimal: [
    '({decimal} {+;-;*} {decimal})',
    '({decimal} {+;-;*} {integer})',
    '({integer} {+;-} {decimal})',
    '(- {decimal})',
    '{abs;floor;ceil;round;trunc}({decimal})',
    'round({decimal}, {0;1;3})',
    'TRY_CAST({integer} AS DECIMAL({5,1;18,2;30,3}))',
    'TRY_CAST({decimal} AS DECIMAL({4,1;12,0;18,6;38,10}))',
  ],
  float: [
    '({float} {+;-;*;/} {float})',
    '({float} {+;*} {integer})',
    '({integer} / {integer})',
    '(- {float})',
    '{abs;floor;ceil;round;trunc}({float})',
    'sqrt(abs({float}))',
    'CAST({integer} AS DOUBLE)',
  ],
  text: [
    '({text} || {text})',
    'concat({text}, {integer}, {text})',
    "concat_ws('-', {text}, {text})",
    '{upper;lower;trim;ltrim;rtrim}({text})',
    '{trim;ltrim;rtrim}({text}, {text})',
    'substring({text}, {small}, {count})',
    'substring({text} FROM {small})',
    '{left;right}({text}, {small})',
    'replace({text}, {text}, {text})',
    'repeat({text}, {0;1;3})',
    "{lpad;rpad}({text}, {count}, '{*;éa}')",
    "split_part({text}, '{ ;a;ab}', {1;2;-1})",
    "regexp_replace({text}, {regex}, '{;x;<\\0>}'{;, 'g'})",
    'regexp_extract({text}, {regex})',
    'CAST({integer} AS TEXT)',
    'CAST({decimal} AS TEXT)',
    'CAST({boolean} AS TEXT)',
    'CAST({date} AS TEXT)',
    'CAST({timestamp} AS TEXT)',
    'CAST({list} AS TEXT)',
    "strftime({timestamp}, '{%Y-%m;%d/%m/%y %H:%M:%S;%a %b %j}')",
    '{dayname;monthname}({date})',
    '({struct}).q',
  ],
  boolean: [
    '({U} {compare} {U})',
    '({U} {compare} {U})',
    '({integer} {compare} {decimal})',
    '({small} {compare} {float})',
    '({integer} + {1;100} {compare} {integer})',
    '({date} {compare} {timestamp})',
    '({boolean} AND {boolean})',
    '({boolean} OR {boolean})',
    '({boolean} {AND;OR} {boolean} {AND;OR} {boolean})',
    '(NOT {boolean})',
    '({U} IS {not}NULL)',
    '({boolean} IS {not}{TRUE;FALSE})',
    '({U} IS {not}DISTINCT FROM {U})',
    '({U} {not}BETWEEN {U} AND {U})',
    '({U} {not}IN ({U}, {U}, {U}))',
    '({text} {not}{LIKE;LIKE;ILIKE} {pattern})',
    '({text} LIKE {text})',
    '{starts_with;ends_with;contains}({text}, {text})',
    '{regexp_matches;regexp_full_match}({text}, {regex})',
    '{isnan;isinf;isfinite}({float})',
    'list_contains({list}, {integer})',
  ],
  date: [
    '({date} {+;-} CAST({small} AS INTEGER))',
    'CAST({timestamp} AS DATE)',
    'last_day({date})',
    'make_date(2000 + {small}, {1;2;12}, {1;28})',
  ],
  timestamp: [
    '({timestamp} {+;-} {interval})',
    '({date} {+;-} {interval})',
    "date_trunc('{unit}', {timestamp})",
    "time_bucket(INTERVAL '{15 minutes;1 day;7 days;3 months}', {timestamp})",
    'CAST({date} AS TIMESTAMP(6))',
  ],
  time: ['CAST({timestamp} AS TIME)', '({time} + {interval})'],
  interval: ['(- {interval})', 'to_days(CAST({small} AS INTEGER))', 'to_hours({small})'],
  list: [
    '[{integer}, {integer}]',
    '({list})[{small}:{small}]',
    'list_concat({list}, {list})',
    '{list_sort;list_reverse}({list})',
    'range({small})',
    'list_transform({list}, x -> x % 5 + {small})',
    'list_filter({list}, x -> x > {small})',
  ],
  struct: ['struct_pack(p := {integer}, q := {text})'],
  inexact: [
    '{sin;cos;atan;cbrt}({tame})',
    '{ln;log10;log2}(abs({tame}) + 1)',
    'exp({small})',
    'pow({tame}, {0;2;3})',
    '({decimal} / {decimal})',
    '({decimal} + {tame})',
    'CAST({decimal} AS DOUBLE)',
    'round({tame}, {1;2})',
    'epoch({timestamp})',
  ],
};

export const GENERAL_AGGREGATES = ['{min;max}({T})'];

/** Aggregates whose answer does not depend on the order of their input. All of them also serve as windows, at the @. */
export const AGGREGATES = {
  integer: [
    'count(*)',
    'count({;DISTINCT }{U})',
    'CAST(sum({;;DISTINCT }{integer})@ AS BIGINT)',
    'bit_{and;or;xor}({integer})',
    'quantile_disc({integer}, {0.25;0.5;1.0})',
    // In a correlated subquery with no rows, DuckDB wrongly gives NULL.
    'coalesce(CAST(regr_count({integer}, {float})@ AS BIGINT), 0)',
  ],
  decimal: ['CAST(sum({;;DISTINCT }{decimal})@ AS DECIMAL(30,6))'],
  boolean: ['bool_{and;or}({boolean})'],
  inexact: [
    'avg({;;DISTINCT }{small})',
    'avg({decimal})',
    '{sum;avg;median}({tame})',
    'median({small})',
    'quantile_cont({tame}, {0.1;0.75})',
    '{var_samp;var_pop;stddev_samp;stddev_pop}({small})',
    '{covar_pop;covar_samp;regr_avgx;regr_sxy}({small}, {tame})',
  ],
};

/** Aggregates with their own ORDER BY, in which rows that tie give the same value. No key is a bare literal. */
export const ORDERED_AGGREGATES = {
  text: ["string_agg({;DISTINCT }({text:x} || ''), '{,;}' ORDER BY ({text:x} || ''){; DESC})"],
  list: ['list({integer:x} ORDER BY {integer:x} + 0{; DESC}{; NULLS FIRST})'],
  integer: ['{first;last}({integer:x} ORDER BY {U} IS NULL, {integer:x} + 0)'],
};

/** Window functions that give all peers the same value. */
export const RANKINGS = {
  integer: ['{rank;dense_rank}()'],
  inexact: ['{percent_rank;cume_dist}()'],
};

/** Window functions that need a total order. */
export const NUMBERINGS = { integer: ['row_number()', 'ntile({1;3;50})'] };
export const OFFSETS = [
  '{lag;lead}({T})',
  '{lag;lead}({T}, {0;2;70})',
  '{lag;lead}({T}, {1;2} IGNORE NULLS)',
  '{lag;lead}({T:x}, 1, {T:x})',
];
export const FRAME_VALUES = [
  '{first_value;last_value}({T}{;; IGNORE NULLS})',
  'nth_value({T}, {1;2;5}{;; IGNORE NULLS})',
];
