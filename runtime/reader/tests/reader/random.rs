//! Seeded properties. Set `TERCET_FUZZ_SECONDS` to go on with further seeds for that long.

use fastrand::Rng;
use num_bigint::BigInt;
use std::{env, time::Instant};
use tercet_reader::image::{Decoder, Encoder, Item};
use tercet_reader::{ClauseEnd, Dialect, Specifier, Syntax, TermBuilder, WriteOptions, read, read_number};

use crate::arena::Arena;

const NAMES: &[&str] = &[
    "a", "e", "e1", "b1", "mod", "dynamic", "-", "+", "\\", "\\+", "*", "^", "=", ":-", ",", "|", ";", "!", ".", "[]",
    "{}", "", " ", "A", "_", "0", "'", "\"", "\n", "\0", "/*", "%", "(", "é", "É", "→", "\u{a0}", "..", "$VAR", "1 x",
    "#", "ǅ", "\u{301}", "٣", "😀", "\u{feff}", "\u{2028}", "Inf",
];
const PIECES: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    "|",
    ".",
    ". ",
    " ",
    "\n",
    "\r",
    "'",
    "\"",
    "`",
    "\\",
    "0'",
    "0x",
    "1",
    "1.5",
    "e",
    "_",
    "X",
    "-",
    "/*",
    "*/",
    "%",
    "\\x",
    "\\c",
    "\\u",
    "r",
    "é",
    "\u{a0}",
    "\0",
    ":-",
    "99999999999999999999",
];

fn for_each_seed(check: impl Fn(&mut Rng)) {
    let seconds: u64 = env::var("TERCET_FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let start = Instant::now();
    (0..).take_while(|&seed| seed < 5000 || start.elapsed().as_secs() < seconds).for_each(|seed| {
        check(&mut Rng::with_seed(seed));
    });
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn random_syntax(rng: &mut Rng, dialect: Dialect) -> Syntax {
    let mut syntax = Syntax { strict: rng.bool(), ..Syntax::of(dialect) };
    for _ in 0..rng.usize(..12) {
        let priority = rng.choice([0, 1, 200, 200, 400, 700, 999, 1000, 1200]).unwrap();
        let specifier = Specifier::from_name(pick(rng, &["fx", "fy", "xf", "yf", "xfx", "xfy", "yfx"])).unwrap();
        // A definition that the standard forbids is simply left out.
        syntax.operators.define(priority, specifier, pick(rng, NAMES)).ok();
    }
    syntax
}

fn random_term(rng: &mut Rng, arena: &mut Arena, depth: usize) -> usize {
    let name = pick(rng, NAMES).to_owned();
    match rng.usize(..if depth == 0 { 7 } else { 24 }) {
        0 => arena.variable(),
        1 => arena.integer(rng.i64(-2..3)),
        2 if rng.bool() => arena.integer(rng.i64(..)),
        2 => arena.big(BigInt::from(rng.i64(..) | 1) << 70),
        3 => arena.float(Some(f64::from_bits(rng.u64(..))).filter(|value| value.is_finite()).unwrap_or(-0.0)),
        4..7 => arena.atom(&name),
        _ => {
            let arity = rng.choice([1, 1, 2, 2, 2, 3]).unwrap();
            let arguments: Vec<_> = (0..arity).map(|_| random_term(rng, arena, depth - 1)).collect();
            arena.compound(&name, &arguments)
        }
    }
}

#[test]
fn what_is_written_reads_back_as_the_same_term() {
    for_each_seed(|rng| {
        let (syntax, mut arena) = (random_syntax(rng, Dialect::Iso), Arena::default());
        let term = random_term(rng, &mut arena, 3);
        let options = WriteOptions {
            quoted: true,
            spaced: rng.bool(),
            priority: rng.choice([0, 200, 699, 999, 1200]).unwrap(),
            last_character: rng.choice(['\x7f', '\u{ff}', char::MAX]).unwrap(),
            ..WriteOptions::default()
        };
        let with_options = arena.written(term, &syntax, options);
        assert!(with_options.chars().all(|c| c <= options.last_character), "{with_options}");
        for text in [arena.quoted(term, &syntax), arena.canonical(term), with_options] {
            let again = arena.read(&format!("{text} ."), &syntax).map(|again| arena.canonical(again.unwrap()));
            assert_eq!(again, Ok(arena.canonical(term)), "{text}");
        }
    });
}

#[test]
fn what_is_written_without_operators_reads_back_in_swi_prologs_dialect() {
    for_each_seed(|rng| {
        let (syntax, mut arena) = (random_syntax(rng, Dialect::Swi), Arena::default());
        let term = random_term(rng, &mut arena, 3);
        let text = arena.canonical_in(term, Dialect::Swi);
        let again = arena.read(&format!("{text} ."), &syntax).map(|it| arena.canonical_in(it.unwrap(), Dialect::Swi));
        assert_eq!(again.as_ref(), Ok(&text));
    });
}

#[test]
fn an_image_gives_back_the_terms_that_were_put_in() {
    for_each_seed(|rng| {
        let (mut arena, mut copy, mut encoder) = (Arena::default(), Arena::default(), Encoder::default());
        let terms = [(); 3].map(|()| random_term(rng, &mut arena, 3));
        encoder.goal(&arena, terms[0]);
        encoder.clauses(&arena, terms[1], &terms[2..]);
        let image = encoder.finish();
        let mut decoder = Decoder::new(&image, str::to_owned);
        let items = [(); 3].map(|()| decoder.next_item(&mut copy));
        let [Some(Item::Goal(goal)), Some(Item::Clauses(key, mut block)), None] = items else { panic!("{items:?}") };
        let copies = [goal, key, decoder.next_clause(&mut block, &mut copy).unwrap()];
        assert_eq!(copies.map(|term| copy.canonical(term)), terms.map(|term| arena.canonical(term)));
    });
}

/// Unless a quote is left open, which only the end of its line shows, it is no further than the clause and one more.
fn as_far_as_a_stream_looks<'t>(text: &'t str, syntax: &Syntax) -> &'t str {
    let mut end = ClauseEnd::default();
    let stops = text.char_indices().filter(|&(at, next)| text[..at].ends_with('.') && ClauseEnd::may_precede(next));
    let seen =
        stops.map(|(at, next)| &text[..at + next.len_utf8()]).find(|seen| end.is_in(seen, syntax)).unwrap_or(text);
    let reading = read(text, syntax);
    assert!(reading.result.is_err() || seen[reading.length..].chars().count() <= 1, "{text:?}");
    seen
}

#[test]
fn no_mutation_of_a_clause_panics_or_stalls() {
    for_each_seed(|rng| {
        let dialect = rng.choice(Dialect::ALL).unwrap();
        let (mut syntax, mut arena) = (random_syntax(rng, dialect), Arena::default());
        syntax.convert_characters = rng.usize(..8) == 0;
        syntax.conversions.insert('é', '(');
        let term = random_term(rng, &mut arena, 3);
        let mut text = arena.quoted(term, &syntax) + " .\n";
        for _ in 0..rng.usize(1..12) {
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            let end = text.floor_char_boundary(start + rng.usize(..3));
            text.replace_range(start..end, pick(rng, PIECES));
        }
        read_number(&text, &syntax);
        assert_eq!(
            read(as_far_as_a_stream_looks(&text, &syntax), &syntax).length,
            read(&text, &syntax).length,
            "{text:?}"
        );
        let mut rest = text.as_str();
        while !rest.is_empty() {
            let reading = read(rest, &syntax);
            match reading.result {
                Ok(parsed) => drop(parsed.map(|parsed| parsed.build(&mut arena))),
                Err(error) => assert!(rest.get(error.span).is_some(), "{rest:?}"),
            }
            assert!(reading.length > 0, "{rest:?}");
            rest = &rest[reading.length..];
        }
    });
}
