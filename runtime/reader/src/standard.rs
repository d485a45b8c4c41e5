//! The predicates of ISO/IEC 13211-1 and its corrigenda.

/// Whether this is a control construct or a built-in of the standard, which no program may define.
pub fn is_core(name: &str, arity: usize) -> bool {
    let arities = match name {
        "!" | "true" | "fail" | "false" | "repeat" => 0..=0,
        "halt" | "nl" | "flush_output" | "at_end_of_stream" => 0..=1,
        "\\+" | "once" | "throw" | "var" | "nonvar" | "atom" | "number" | "integer" | "float" | "atomic" => 1..=1,
        "compound" | "callable" | "ground" | "acyclic_term" | "asserta" | "assertz" | "retract" => 1..=1,
        "retractall" | "abolish" | "current_predicate" | "current_input" | "current_output" => 1..=1,
        "set_input" | "set_output" => 1..=1,
        "close" | "get_char" | "get_code" | "get_byte" | "peek_char" | "peek_code" | "peek_byte" => 1..=2,
        "put_char" | "put_code" | "put_byte" | "read" | "write" | "writeq" | "write_canonical" => 1..=2,
        "call" => 1..=8,
        "," | ";" | "->" | "*->" | ":" | "=" | "\\=" | "==" | "\\==" | "@<" | "@=<" | "@>" | "@>=" | "=.." => 2..=2,
        "is" | "=:=" | "=\\=" | "<" | "=<" | ">" | ">=" | "unify_with_occurs_check" | "subsumes_term" => 2..=2,
        "copy_term" | "term_variables" | "sort" | "keysort" | "clause" | "stream_property" => 2..=2,
        "set_stream_position" | "char_conversion" | "current_char_conversion" | "atom_length" => 2..=2,
        "atom_chars" | "atom_codes" | "char_code" | "number_chars" | "number_codes" => 2..=2,
        "set_prolog_flag" | "current_prolog_flag" => 2..=2,
        "read_term" | "write_term" => 2..=3,
        "catch" | "compare" | "functor" | "arg" | "findall" | "bagof" | "setof" | "op" | "current_op" => 3..=3,
        "atom_concat" => 3..=3,
        "open" => 3..=4,
        "sub_atom" => 5..=5,
        _ => return false,
    };
    arities.contains(&arity)
}
