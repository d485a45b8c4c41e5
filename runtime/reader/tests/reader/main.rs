//! The reader and the writer, against the standard's rules and against each other.

mod arena;
mod random;

use std::{env, fs, path::Path};

use arena::Arena;
use tercet_reader::{ClauseEnd, Number, Problem, Syntax, WriteOptions, read, read_number};

fn canonical(text: &str, syntax: &Syntax) -> Result<String, Problem> {
    let mut arena = Arena::default();
    let term = arena.read(&format!("{text} ."), syntax).map_err(|error| error.problem)?;
    Ok(arena.canonical(term.unwrap()))
}

#[test]
fn the_generated_parser_is_up_to_date() {
    let (source, scratch) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Path::new(env!("CARGO_TARGET_TMPDIR")));
    let mut configuration = lalrpop::Configuration::new();
    configuration.set_in_dir(&source).set_out_dir(scratch).emit_whitespace(false).force_build(true).process().unwrap();
    let fresh = fs::read_to_string(scratch.join("grammar.rs")).unwrap();
    if env::var_os("UPDATE_GRAMMAR").is_some() {
        fs::write(source.join("grammar.rs"), &fresh).unwrap();
    }
    // The first line names LALRPOP's version, and the second holds a hash of the grammar.
    let committed = fs::read_to_string(source.join("grammar.rs")).unwrap();
    assert_eq!(fresh.lines().nth(1), committed.lines().nth(1), "run the tests with UPDATE_GRAMMAR=1");
}

#[test]
fn text_reads_as_the_standard_says() {
    let strict = Syntax { strict: true, ..Syntax::default() };
    for (text, meaning) in [
        ("h :- p, q ; r", ":-(h,;(','(p,q),r))"),
        ("7-4-2^3^5", "-(-(7,4),^(2,^(3,5)))"),
        ("7-(4)", "-(7,4)"),
        ("x= \\+(p,q)", "=(x,\\+(p,q))"),
        ("x:-(p:-q)", ":-(x,:-(p,q))"),
        ("- 7 + -(7)", "+(-7,-(7))"),
        ("f(+, [*|-], (mod))", "f(+,'.'(*,-),mod)"),
        ("{p,q}", "{}(','(p,q))"),
        ("[](x) + {}(y)", "+([](x),{}(y))"),
        ("\"hi\"", "'.'(104,'.'(105,[]))"),
        ("f(0'z, 0''', 0'\\n, 0xff, 0o17, 0b101)", "f(122,39,10,255,15,5)"),
        ("'it''s \\x41\\\\102\\ \\\nnow'", "'it\\'s AB now'"),
        ("f(A, B, C, D, E, F, G, H, I, J, I, A)", "f(_0,_1,_2,_3,_4,_5,_6,_7,_8,_9,_8,_0)"),
        ("m:p/2", ":(m,/(p,2))"),
        ("f(X, _, Y, X, _)", "f(_0,_1,_2,_0,_3)"),
        ("a /* b. */ + % c.\n d", "+(a,d)"),
        ("-9223372036854775808 - 9223372036854775808", "-(-9223372036854775808,9223372036854775808)"),
        ("blåbær(Ær,\u{a0}語, →)", "blåbær(_0,語,→)"),
    ] {
        assert_eq!(canonical(text, &strict).as_deref(), Ok(meaning), "{text}");
    }
}

#[test]
fn the_iso_flag_turns_the_extensions_off() {
    let strict = Syntax { strict: true, ..Syntax::default() };
    for (text, meaning) in [
        ("assertz(h :- b)", "assertz(:-(h,b))"),
        ("x = +", "=(x,+)"),
        ("x = dynamic, y", "','(=(x,dynamic),y)"),
        ("f(table/3, mod/2)", "f(/(table,3),/(mod,2))"),
        ("f(-discontiguous, \\+ table, - mod)", "f(-(discontiguous),\\+(table),-(mod))"),
        ("dynamic mod/2, rem/2", "dynamic(','(/(mod,2),/(rem,2)))"),
        ("[* - 1, = / 2, - = x, \\+ / 1]", "'.'(-(*,1),'.'(/(=,2),'.'(=(-,x),'.'(/(\\+,1),[]))))"),
        ("dynamic = -(a, b)", "=(dynamic,-(a,b))"),
        ("table == f(x)", "==(table,f(x))"),
        ("x = \\ ; y = - -", ";(=(x,\\),=(y,-(-)))"),
        ("2 ** - - 1", "-(**(2,-),1)"),
        ("f((+, 1), (-, x))", "f(','(+,1),','(-,x))"),
        ("p --> -", "-->(p,-)"),
        ("p :- - = x", ":-(p,=(-,x))"),
        ("p :- table", ":-(p,table)"),
        ("(*, times), (dynamic, x)", "','(','(*,times),','(dynamic,x))"),
        ("f(1.0Inf, -1.0Inf)", "f(1.0Inf,-1.0Inf)"),
        ("f(1e3, 25e-2, 1_000_000)", "f(1000.0,0.25,1000000)"),
    ] {
        assert_eq!(canonical(text, &Syntax::default()).as_deref(), Ok(meaning), "{text}");
        assert!(canonical(text, &strict).is_err(), "{text}");
    }
}

#[test]
fn a_negative_number_is_an_operand_even_if_minus_is_no_prefix_operator() {
    let mut syntax = Syntax::default();
    syntax.operators.define(0, tercet_reader::Specifier::Fy, "-").unwrap();
    assert_eq!(canonical("dynamic-6", &syntax).as_deref(), Ok("dynamic(-6)"));
}

#[test]
fn each_fault_is_named_and_reading_resumes_after_it() {
    let syntax = Syntax::default();
    for (clause, problem, at) in [
        ("p(a b).", Problem::OperatorExpected, 4),
        ("p(a, ).", Problem::TermExpected, 5),
        ("p([a).", Problem::UnclosedBracket(']'), 4),
        ("p(a.", Problem::UnclosedBracket(')'), 3),
        ("p(a)).", Problem::Unexpected(')'), 4),
        ("a = b = c.", Problem::PriorityClash, 6),
        ("2 ** - a.", Problem::PriorityClash, 5),
        ("p :- * = * .", Problem::OperatorAsOperand, 5),
        ("p :- .", Problem::OperandMissing, 2),
        ("p(* 1).", Problem::OperatorAsOperand, 2),
        ("p(- = - 1).", Problem::OperatorAsOperand, 4),
        ("p('abc).", Problem::UnclosedQuote, 2),
        ("p('a\\qb. ').", Problem::UnknownEscape, 2),
        ("p(1.0e999).", Problem::IllegalNumber, 2),
        ("p(8'40, 16'ff).", Problem::EdinburghRadix, 2),
        ("p(\x01).", Problem::IllegalCharacter, 2),
    ] {
        let text = format!("{clause}\nnext.\n");
        let reading = read(&text, &syntax);
        let error = reading.result.unwrap_err();
        assert_eq!((error.problem, error.span.start, reading.length), (problem, at, clause.len()), "{clause}");
    }
}

#[test]
fn terms_are_written_with_the_least_brackets_and_blanks() {
    let syntax = Syntax::default();
    for text in [
        "h:-p,q;r",
        "(7-4)*2-(3-1)",
        "7- -1",
        "- (7)",
        "-x",
        "\\+ (p,q)",
        "(x=y)mod(+)",
        "x is 7 mod-2",
        "f((p,q),(h:-b),[x,'Y'|z],{w},'a b','\\n',[])",
        "f(1.5,1.0e+20,1.0e-7,100.0,0.1)",
    ] {
        let mut arena = Arena::default();
        let term = arena.read(&format!("{text}."), &syntax).unwrap().unwrap();
        assert_eq!(arena.quoted(term, &syntax), text);
    }
}

#[test]
fn options_shorten_and_space_a_term() {
    let (mut arena, syntax) = (Arena::default(), Syntax::default());
    let term = arena.read("f([1,2,3,4,5], g(h(i(j))), '$VAR'(27)).", &syntax).unwrap().unwrap();
    let options = WriteOptions { max_depth: 4, spaced: true, numbervars: true, ..Default::default() };
    assert_eq!(arena.written(term, &syntax, options), "f([1, 2|...], g(h(i(...))), B1)");
}

#[test]
fn a_term_may_be_a_million_deep() {
    let syntax = Syntax::default();
    let text = format!("{}x{}", "f([\\a^".repeat(250_000), "])".repeat(250_000));
    let mut arena = Arena::default();
    let term = arena.read(&format!("{text}."), &syntax).unwrap().unwrap();
    assert!(arena.quoted(term, &syntax) == text);
}

#[test]
fn layout_may_be_very_long() {
    let text = format!("f({}x)", "% a.\n/* b. */\u{a0} ".repeat(100_000));
    assert_eq!(canonical(&text, &Syntax::default()).as_deref(), Ok("f(x)"));
}

#[test]
fn the_end_of_a_clause_is_found_piece_by_piece() {
    let (syntax, mut end, mut text) = (Syntax::default(), ClauseEnd::default(), String::new());
    for piece in ["p( /* a.\n", "b. ", "*/ 'c. ", "\\\nd. ", "', 0'. ", "% e. ", "f.\n", "=.. ", "\"g.%", "\"). "] {
        text += piece;
        assert_eq!(end.is_in(&text, &syntax), piece.contains(')'), "{piece}");
    }
}

#[test]
fn a_number_may_have_layout_before_it_but_not_after() {
    let syntax = Syntax::default();
    assert_eq!(read_number(" /**/ -0x10", &syntax), Some(Number::Integer(-16)));
    assert_eq!(read_number("2.5E+1", &syntax), Some(Number::Float(25.0)));
    for text in ["", "1 ", "1.", "--1", "0'", "x"] {
        assert_eq!(read_number(text, &syntax), None, "{text}");
    }
}

#[test]
fn characters_are_converted_outside_quotes() {
    let syntax =
        Syntax { convert_characters: true, conversions: [('&', ','), ('é', 'e')].into(), ..Syntax::default() };
    assert_eq!(canonical("f(é & 'é&')", &syntax).as_deref(), Ok("f(e,'é&')"));
}
